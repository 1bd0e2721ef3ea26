# The headers that are installed. api/fastalign.hpp is the one for new programs. Those below were
# installed by version 0.1.0, or are included by those, and so stay.
# PATH=OLD also gets a header at the old path that includes it.
set(installed_headers
  kernels/base/configuration.hpp=kernels/configuration.hpp
  kernels/base/errors.hpp=kernels/errors.hpp
  kernels/base/work.hpp=kernels/work.hpp
  kernels/matrices/dense_matrix.hpp=kernels/dense_matrix.hpp
  kernels/matrices/elements.hpp=kernels/elements.hpp
  kernels/matrices/ordering.hpp=kernels/ordering.hpp
  kernels/matrices/sparse_matrix.hpp=kernels/sparse_matrix.hpp
  kernels/matrices/sparse_plan.hpp=kernels/sparse_plan.hpp
  kernels/operators/products.hpp=kernels/products.hpp
  kernels/operators/similarity.hpp=kernels/similarity.hpp
  kernels/operators/transport.hpp=kernels/transport.hpp
  kernels/passes/passes.hpp=kernels/passes.hpp
  kernels/positions/positions.hpp=kernels/positions.hpp
  kernels/positions/walk_iterations.hpp=kernels/walk_iterations.hpp
  kernels/positions/walk_reduction.hpp=kernels/walk_reduction.hpp
  kernels/ranks/distributed_features.hpp=kernels/spread_features.hpp
  kernels/ranks/ranks.hpp=kernels/ranks.hpp
  kernels/registry/registry.hpp=kernels/registry.hpp
  kernels/runtime/device.hpp=kernels/device.hpp
  kernels/runtime/flush_denormals.hpp=kernels/flush_denormals.hpp
  kernels/runtime/memory.hpp=kernels/memory.hpp
  kernels/runtime/region.hpp=kernels/region.hpp
  kernels/runtime/runtime.hpp=kernels/runtime.hpp
  kernels/runtime/workspace.hpp=kernels/workspace.hpp
  pipeline/align.hpp
  pipeline/io/bundles/bundle.hpp=pipeline/io/bundle.hpp
  pipeline/io/bundles/mat_bundle.hpp=pipeline/io/mat_bundle.hpp
  pipeline/io/bundles/mat_file.hpp=pipeline/io/mat_file.hpp
  pipeline/io/bundles/mat_hdf5.hpp=pipeline/io/mat_hdf5.hpp
  pipeline/io/bundles/mat_stream.hpp=pipeline/io/mat_stream.hpp
  pipeline/io/bundles/npy_array.hpp=pipeline/io/npy_array.hpp
  pipeline/io/bundles/npz_bundle.hpp=pipeline/io/npz_bundle.hpp
  pipeline/io/bundles/npz_file.hpp=pipeline/io/npz_file.hpp
  pipeline/io/formats/edge_list.hpp=pipeline/io/edge_list.hpp
  pipeline/io/formats/xml_screen.hpp=pipeline/io/xml_screen.hpp
  pipeline/io/output/atomic_file.hpp=pipeline/io/atomic_file.hpp
  pipeline/io/output/matches.hpp=pipeline/io/matches.hpp
  pipeline/io/output/npy.hpp=pipeline/io/npy.hpp
  pipeline/io/output/signal_cleanup.hpp=pipeline/io/signal_cleanup.hpp
  pipeline/io/output/sparse_plan_file.hpp=pipeline/io/sparse_plan_file.hpp
  pipeline/io/output/spreadsheet.hpp=pipeline/io/spreadsheet.hpp
  pipeline/io/problem/attribute_matrix.hpp=pipeline/io/attribute_matrix.hpp
  pipeline/io/problem/attribute_table.hpp=pipeline/io/attribute_table.hpp
  pipeline/io/problem/attribute_columns.hpp
  pipeline/io/problem/graph_files.hpp=pipeline/io/graph_files.hpp
  pipeline/io/problem/node_map.hpp=pipeline/io/node_map.hpp
  pipeline/io/problem/prior_file.hpp
  pipeline/io/problem/problem_files.hpp=pipeline/io/problem_files.hpp
  pipeline/io/tables/decimal_mark.hpp
  pipeline/io/tables/header_words.hpp=pipeline/io/header_words.hpp
  pipeline/io/tables/records.hpp=pipeline/io/records.hpp
  pipeline/io/tables/table.hpp=pipeline/io/table.hpp
  pipeline/io/tables/table_layout.hpp=pipeline/io/table_layout.hpp
  pipeline/io/tables/table_options.hpp=pipeline/io/table_options.hpp
  pipeline/io/text/input.hpp=pipeline/io/input.hpp
  pipeline/io/text/labels.hpp=pipeline/io/labels.hpp
  pipeline/io/text/limits.hpp=pipeline/io/limits.hpp
  pipeline/io/text/numbers.hpp=pipeline/io/numbers.hpp
  pipeline/io/text/text.hpp=pipeline/io/text.hpp
  pipeline/matches/best_columns.hpp=pipeline/candidates.hpp
  pipeline/matches/match_table.hpp
  pipeline/model/model_input.hpp
  pipeline/problem/model_attributes.hpp
  pipeline/matches/matching.hpp=pipeline/matching.hpp
  pipeline/metrics/assessment.hpp=pipeline/assessment.hpp
  pipeline/metrics/match_ranks.hpp=pipeline/placings.hpp
  pipeline/metrics/metrics.hpp=pipeline/metrics.hpp
  pipeline/metrics/warnings.hpp
  pipeline/model/fixed_cost.hpp=pipeline/fixed_cost.hpp
  pipeline/model/iterations.hpp=pipeline/iterations.hpp
  pipeline/model/memory_estimate.hpp=pipeline/memory_estimate.hpp
  pipeline/model/memory_limit.hpp=pipeline/memory_limit.hpp
  pipeline/model/plan.hpp=pipeline/plan.hpp
  pipeline/model/side.hpp=pipeline/side.hpp
  pipeline/model/sparse_align.hpp=pipeline/sparse_align.hpp
  pipeline/model/step_clock.hpp=pipeline/step_clock.hpp
  pipeline/model/twins.hpp
  pipeline/problem/anchors.hpp=pipeline/anchors.hpp
  pipeline/problem/holdout.hpp=pipeline/holdout.hpp
  pipeline/problem/problem.hpp=pipeline/problem.hpp
  pipeline/problem/random.hpp=pipeline/random.hpp
  pipeline/problem/share_problem.hpp=pipeline/share_problem.hpp
  pipeline/settings/parameters.hpp=pipeline/parameters.hpp
  pipeline/settings/settings.hpp=pipeline/settings.hpp
  tuning/choice.hpp
  tuning/entry.hpp
  tuning/machine.hpp
  tuning/tuning_file.hpp)

# The root of what has no place in the layers' own: <fastalign/fastalign.hpp>, and the old paths.
set(public_root ${PROJECT_BINARY_DIR}/include/public)
file(MAKE_DIRECTORY ${public_root}/fastalign)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/api/fastalign.hpp ${public_root}/fastalign/fastalign.hpp SYMBOLIC)
set(header_files api/fastalign.hpp)
set(header_paths fastalign.hpp)
foreach(row IN LISTS installed_headers)
  string(REGEX MATCH "^([^=]+)=?(.*)" row ${row})
  list(APPEND header_files ${CMAKE_MATCH_1})
  list(APPEND header_paths ${CMAKE_MATCH_1})
  if(CMAKE_MATCH_2)
    set(forwarder ${public_root}/fastalign/${CMAKE_MATCH_2})
    list(APPEND header_files ${forwarder})
    list(APPEND header_paths ${CMAKE_MATCH_2})
    file(CONFIGURE OUTPUT ${forwarder} CONTENT "#pragma once\n\n#include <fastalign/${CMAKE_MATCH_1}>\n")
  endif()
endforeach()

# A project that has this one as a subdirectory sees what an installation has.
add_library(fastalign_public INTERFACE)
add_library(FastAlign::FastAlign ALIAS fastalign_public)
target_include_directories(fastalign_public INTERFACE ${public_root})
target_link_libraries(fastalign_public INTERFACE fastalign::tuning)
if(NOT PROJECT_IS_TOP_LEVEL)
  target_include_directories(fastalign_kernels INTERFACE ${public_root})
endif()
