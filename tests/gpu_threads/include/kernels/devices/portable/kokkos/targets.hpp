#pragma once

// This header replaces the library's header of the same path, so that every kernel runs on host
// threads with the team layout that it has on a GPU.

#include "gpu_threads/thread_teams.hpp"

#include "kernels/devices/portable/kokkos/gpu_shape.hpp"
#include "kernels/runtime/runtime.hpp"

namespace fastalign::portable {

struct ThreadTeams : GpuShape {
  using Space = Kokkos::DefaultHostExecutionSpace;
  using Team = testing::ThreadTeam;

  static bool serve(Device /*device*/) { return true; }

  template <int ScratchBytes = 0, class Body>
  static void launch(const std::string& label, Offset teams, const Body& body) {
    testing::run_teams(label, static_cast<int>(teams), ScratchBytes, body);
  }

  static void* scratch(const Team& team, int /*bytes*/) { return team.scratch(); }
};

using GpuTeams = ThreadTeams;
using HostTeams = ThreadTeams;

template <class T, class Target>
class StoredRows {
 public:
  StoredRows(void* data, Offset rows, Offset stride) : view_(static_cast<T*>(data), rows, stride) {}

  const T& read(Offset i, Index p) const { return noted(view_(i, p), false); }
  T& write(Offset i, Index p) const { return noted(view_(i, p), true); }
  void prefetch(Offset /*i*/, Index /*p*/) const {}

 private:
  static T& noted(T& pack, bool writing) {
    testing::note_access(&pack, sizeof pack, writing);
    return pack;
  }

  View<T**, typename Target::Space> view_;
};

}  // namespace fastalign::portable
