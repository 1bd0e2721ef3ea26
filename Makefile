# A thin layer over the CMake presets. Each target first sets up whatever is missing.
PRESET ?= release
CMAKE_FLAGS ?=
CUDA_ARCH ?= 80
ifdef Kokkos_ROOT
export Kokkos_ROOT
endif
export CMAKE_BUILD_PARALLEL_LEVEL ?= $(shell nproc)
# Lets ccache share objects between checkouts.
export CCACHE_BASEDIR ?= $(CURDIR)
SETUP = ci/setup build $(if $(findstring FASTALIGN_MPI=OFF,$(CMAKE_FLAGS)),,mpi)
CONFIGURE = cmake --preset $(PRESET) -DCMAKE_CXX_COMPILER_LAUNCHER="$$(command -v ccache)" $(CMAKE_FLAGS)

.PHONY: all configure configure-module cuda run deb test sanitize sanitize-core lint clean

all: configure
	cmake --build --preset $(PRESET) --target fastalign

configure:
	$(SETUP)
	$(CONFIGURE)

# The same with the Python module, for its tests and its lint.
configure-module:
	$(SETUP) test module
	tools=$$(ci/python-tools ci/module-requirements.txt) && \
	$(CONFIGURE) -DFASTALIGN_MODULE=ON -Dnanobind_DIR="$$("$$tools/python" -m nanobind --cmake_dir)"

deb: all
	ci/setup deb
	cd build && cpack

# -U forgets the Kokkos of another architecture.
cuda:
	ci/setup build
	$(if $(Kokkos_ROOT),,ci/build-kokkos $(CUDA_ARCH))
	$(MAKE) all PRESET=cuda CMAKE_FLAGS="-U 'Kokkos*' -DFASTALIGN_CUDA_ARCH=$(CUDA_ARCH) $(CMAKE_FLAGS)"

run: all
	build/bin/fastalign align --er 3000
	mkdir -p results
	build/bin/fastalign bench quick --out results/quick.json --overwrite
	build/bin/fastalign report results/quick.json --out results

test: configure-module
	cmake --build --preset $(PRESET)
	ctest --preset $(PRESET)

sanitize:
	$(MAKE) test PRESET=sanitize

# The kernels, the pipeline and the readers alone, which takes half as long.
sanitize-core:
	ci/setup test
	$(MAKE) configure PRESET=sanitize
	cmake --build --preset $@
	ctest --preset $@

lint: configure-module
	ci/setup lint
	ci/lint

clean:
	rm -rf build build-cuda build-sanitize build-wheel-*
