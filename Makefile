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

.PHONY: all configure configure-module cuda run deb test sanitize sanitize-core lint results reference clean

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

run:
	+@MAKE="$(MAKE)" ci/first-run $(BUILD)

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

# These are committed, so that a build for another machine can install them without running.
reference: all
	$(BUILD)/bin/fastalign manual --markdown >docs/reference.md
	$(BUILD)/bin/fastalign manual >cli/generated/fastalign.1
	$(BUILD)/bin/fastalign completion >cli/generated/fastalign.bash

clean:
	rm -rf build build-*
