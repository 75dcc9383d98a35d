// What liblsl 1.13 lacks to find streams, and be found, on a machine with several outlets or adapters.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <netinet/in.h>
#include <sys/socket.h>

#include "api_config.h"

namespace reach {

struct adapter {
	in_addr address, broadcast;
};

inline in_addr ipv4(const sockaddr *address) {
	return reinterpret_cast<const sockaddr_in *>(address)->sin_addr;
}

// The adapters that are up at this moment, or those of them that `multicast.Interfaces` lists.
inline std::vector<adapter> adapters() {
	const std::vector<std::string> &listed = lsl::api_config::get_instance()->interfaces_;
	std::vector<adapter> found;
	ifaddrs *all;
	if (getifaddrs(&all) != 0) return found;
	for (ifaddrs *it = all; it; it = it->ifa_next) {
		const unsigned wanted = IFF_UP | IFF_BROADCAST;
		if (!it->ifa_addr || it->ifa_addr->sa_family != AF_INET || (it->ifa_flags & wanted) != wanted)
			continue;
		const in_addr address = ipv4(it->ifa_addr);
		char name[INET_ADDRSTRLEN];
		inet_ntop(AF_INET, &address, name, sizeof name);
		if (listed.empty() || std::count(listed.begin(), listed.end(), name))
			found.push_back({address, {address.s_addr | ~ipv4(it->ifa_netmask).s_addr}});
	}
	freeifaddrs(all);
	return found;
}

// Like any datagram, it may be lost. Queries are repeated.
inline void send_to(int socket, const std::string &query, in_addr host, int port) {
	sockaddr_in target{};
	target.sin_family = AF_INET;
	target.sin_addr = host;
	target.sin_port = htons(port);
	sendto(socket, query.data(), query.size(), MSG_DONTWAIT,
		reinterpret_cast<sockaddr *>(&target), sizeof target);
}

// Sends a multicast or broadcast query out of each adapter, and not just by the default route.
inline void ask_each_adapter(int socket, const std::string &query, uint32_t group, int port) {
	for (const adapter &each : adapters()) {
		if (group == INADDR_BROADCAST)
			send_to(socket, query, each.broadcast, port);
		else if (setsockopt(socket, IPPROTO_IP, IP_MULTICAST_IF, &each.address, sizeof(in_addr)) == 0)
			send_to(socket, query, {htonl(group)}, port);
	}
}

// Listens for a group's queries on each adapter.
inline void join_on_each_adapter(int socket, uint32_t group) {
	for (const adapter &each : adapters()) {
		const ip_mreq request{{htonl(group)}, each.address};
		setsockopt(socket, IPPROTO_IP, IP_ADD_MEMBERSHIP, &request, sizeof request);
	}
}

// A query to 127.0.0.1 reaches only one of the outlets that share the port. That one passes it to
// every outlet's own port. Their answers go to the port that the query names, on this machine.
inline void pass_to_all_outlets(int socket, const std::string &query) {
	const lsl::api_config *config = lsl::api_config::get_instance();
	for (int port = config->base_port(); port < config->base_port() + config->port_range(); port++)
		if (port != config->multicast_port()) send_to(socket, query, {htonl(INADDR_LOOPBACK)}, port);
}

} // namespace reach
