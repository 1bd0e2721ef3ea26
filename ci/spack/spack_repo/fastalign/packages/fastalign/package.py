"""Builds FastAlign with Spack, as docs/install.md describes."""

from spack.package import conflicts, depends_on, license, variant, version
from spack_repo.builtin.build_systems.cmake import CMakePackage
from spack_repo.builtin.build_systems.cuda import CudaPackage


class Fastalign(CMakePackage, CudaPackage):  # type: ignore[misc]
    """Optimal-transport network alignment on Kokkos, with a harness for benchmarks and tuning."""

    license("MIT")

    # There is no source to download, because `spack dev-build` builds from a checkout.
    has_code = False
    version("0.1.0")

    variant("mpi", default=False, description="Spread an alignment over MPI ranks")
    variant("likwid", default=False, description="Read hardware counters with likwid")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.21:", type="build")
    depends_on("pkgconfig", type="build")

    depends_on("kokkos@4: +openmp +pic")
    depends_on("kokkos-kernels@4:")
    depends_on("openblas threads=openmp")
    depends_on("highway@1:")
    depends_on("fmt@9: +pic")
    depends_on("cli11@2.1:")
    depends_on("nlohmann-json@3.11:")
    depends_on("benchmark@1.7:")
    depends_on("boost +math")
    depends_on("hwloc")
    depends_on("utf8proc")
    depends_on("libzip")
    depends_on("pugixml")
    depends_on("zlib-api")
    depends_on("hdf5")
    depends_on("hdf5")
    depends_on("curl")
    depends_on("openssl")
    depends_on("python@3.10:", type="run")
    depends_on("py-matplotlib@3.6:", type="run")

    depends_on("mpi@3:", when="+mpi")
    depends_on("likwid", when="+likwid")

    depends_on("kokkos ~cuda", when="~cuda")
    depends_on("kokkos +wrapper ~cuda_relocatable_device_code", when="+cuda")
    depends_on("kokkos@4.7.01:", when="+cuda")
    depends_on("cuda@11.5:", when="+cuda")
    for arch in CudaPackage.cuda_arch_values:
        depends_on(f"kokkos +cuda cuda_arch={arch}", when=f"+cuda cuda_arch={arch}")
    conflicts("+cuda", when="cuda_arch=none", msg="name the GPU, as with cuda_arch=80")

    def cmake_args(self) -> list[str]:
        return [
            self.define("Kokkos_ROOT", self.spec["kokkos"].prefix),
            self.define("FASTALIGN_TESTS", False),
            self.define_from_variant("FASTALIGN_MPI", "mpi"),
            self.define_from_variant("FASTALIGN_LIKWID", "likwid"),
        ]
