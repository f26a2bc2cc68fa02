# docker compose -f docker/compose.yaml run --rm gpu bench
# docker compose -f docker/compose.yaml run --rm cpu table --burst 5..10 --guard 17..100
services:
  cpu: &burstcode
    image: burstcode
    build:
      context: ..
      dockerfile: docker/Dockerfile
    command: [devices]
    # Checkpoints outlive the container here.
    volumes: ["work:/home/burstcode"]
  gpu:
    <<: *burstcode
    deploy:
      resources:
        reservations:
          devices:
            - driver: nvidia
              count: all
              capabilities: [gpu]
volumes:
  work:
