# Everything that `make run` and `make test` need but Kokkos, with no root. See docs/install.md.
name: fastalign
channels:
  - conda-forge
  - nodefaults
dependencies:
  # To build.
  - gcc
  - gxx
  - make
  - cmake>=3.23
  - ninja
  - ccache
  - benchmark
  - cli11
  - fmt
  - libboost-headers
  - libhwloc
  - libhwy
  - libutf8proc
  - libzip
  - nlohmann_json
  - pugixml
  - zlib
  # Only the OpenMP variant shares Kokkos's threads.
  - openblas=*=*openmp*
  # Optional parts. To use a cluster's own MPI, leave out openmpi.
  - libmatio
  - libcurl
  - openssl
  - openmpi
  # The report.
  - python>=3.10
  - matplotlib-base
  # The tests.
  - gmock
  - h5py
  - jsonschema
  - networkx
  - numpy
  - pandas
  - pytest
  - scipy
