# A thin layer over the CMake presets. Each target first sets up whatever is missing.
PRESET ?= release
CMAKE_FLAGS ?=
CUDA_ARCH ?= 80
BUILD ?= build$(addprefix -,$(filter-out release,$(PRESET)))
ifdef Kokkos_ROOT
export Kokkos_ROOT
endif
export CMAKE_BUILD_PARALLEL_LEVEL ?= $(shell nproc)
# Lets ccache share objects between checkouts.
export CCACHE_BASEDIR ?= $(CURDIR)
CONFIGURE = ci/configure $(PRESET) $(BUILD) $(CMAKE_FLAGS)
CTEST = ctest --test-dir $(BUILD) --output-on-failure --no-tests=error --parallel $(CMAKE_BUILD_PARALLEL_LEVEL)

.PHONY: all configure configure-module cuda run deb test sanitize sanitize-core lint results clean

all: configure
	cmake --build $(BUILD) --target fastalign

configure:
	$(CONFIGURE)

# The same with the tests and the Python module.
configure-module:
	$(CONFIGURE) -DFASTALIGN_TESTS=ON -DFASTALIGN_MODULE=ON

deb: all
	ci/setup deb
	cd $(BUILD) && cpack

# -U forgets the Kokkos of another architecture.
cuda:
	$(MAKE) all PRESET=cuda CMAKE_FLAGS="-U 'Kokkos*' -DFASTALIGN_CUDA_ARCH=$(CUDA_ARCH) $(CMAKE_FLAGS)"

run: all
	$(BUILD)/bin/fastalign align --er 3000
	mkdir -p results
	$(BUILD)/bin/fastalign bench quick --out results/quick.json --overwrite
	$(BUILD)/bin/fastalign report results/quick.json --out results

test: configure-module
	cmake --build $(BUILD)
	$(CTEST)

sanitize:
	$(MAKE) test PRESET=sanitize

# The kernels, the pipeline and the readers alone, which takes half as long.
sanitize-core:
	$(MAKE) configure PRESET=sanitize CMAKE_FLAGS="-DFASTALIGN_TESTS=ON $(CMAKE_FLAGS)"
	cmake --build --preset $@
	ctest --preset $@

# clang-tidy takes each source alone, which also shows that none leans on its neighbours' includes.
lint:
	ci/setup lint
	$(MAKE) configure-module BUILD=build-lint CMAKE_FLAGS="-DFASTALIGN_UNITY=OFF $(CMAKE_FLAGS)"
	ci/lint

# The figures of the README and docs/results.md, from the files in docs/results/.
results:
	PYTHONPATH=. $(or $(FASTALIGN_PYTHON),/usr/bin/python3) -B ci/results_page.py $(RESULTS_FLAGS)

clean:
	rm -rf build build-*
