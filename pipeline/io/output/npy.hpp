#pragma once

// NumPy's .npy format.

#include <fastalign/kernels/base/configuration.hpp>
#include <fastalign/pipeline/io/output/atomic_file.hpp>
#include <fastalign/pipeline/model/plan.hpp>
#include <fastalign/pipeline/problem/problem.hpp>

#include <string>

namespace fastalign {

/// A matrix of real numbers, as one row of attributes for each of its rows.
Attributes read_npy(const std::string& path);

/// In C order: <f8 for Precision::f64, and otherwise <f4. Only the first rank's file gets the rows.
void write_npy(AtomicFile& file, const Plan& plan, Precision precision);

}  // namespace fastalign
