# Build from the project's root:  docker build -f docker/Dockerfile -t burstcode .
# For a driver before 580, see docs/gpu.md.
ARG CUDA_VERSION=13.0.2

FROM nvidia/cuda:${CUDA_VERSION}-devel-ubuntu24.04 AS build
WORKDIR /source
COPY scripts/install-deps scripts/install-deps
COPY scripts/packages scripts/packages
RUN scripts/install-deps build package
COPY . .
RUN scripts/build -DBURSTCODE_CUDA=ON -DBURSTCODE_MPI=OFF \
    && cpack --config build/CPackConfig.cmake -B /packages

# The CUDA runtime is linked in, so the smallest image serves. The package names its own libraries.
FROM nvidia/cuda:${CUDA_VERSION}-base-ubuntu24.04
COPY --from=build /packages/burstcode_*.deb /tmp/
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install -y --no-install-recommends /tmp/burstcode_*.deb \
    && rm -rf /var/lib/apt/lists/* /tmp/burstcode_*.deb \
    && useradd --uid 10001 --create-home burstcode
USER 10001
WORKDIR /home/burstcode
ENTRYPOINT ["burstcode"]
CMD ["--help"]
