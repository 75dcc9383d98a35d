services:
  bayespell:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    image: bayespell
    # LSL finds the amplifier on the host's loopback, and the pages are on its 127.0.0.1:8300.
    network_mode: host
    # To start with a model from the volume: ["run", "--model", "person.model"]
    command: ["run"]
    volumes:
      - sessions:/var/lib/bayespell
    read_only: true
    cap_drop: [ALL]
    restart: on-failure

volumes:
  sessions:
