services:
  bayespell:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    image: bayespell
    # LSL finds the amplifier on the host's loopback, and the pages are on its 127.0.0.1:8300.
    network_mode: host
    # To choose the person: ["start", "--person", "NAME"]
    command: ["start"]
    volumes:
      - sessions:/var/lib/bayespell
    read_only: true
    cap_drop: [ALL]
    restart: on-failure

volumes:
  sessions:
