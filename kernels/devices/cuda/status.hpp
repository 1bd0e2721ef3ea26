#pragma once

#include <cublas_v2.h>
#include <cuda_runtime_api.h>
#include <cusparse.h>

#include <stdexcept>
#include <string>

namespace fastalign::cuda {

[[noreturn]] inline void fail(const char* call, const char* cause) {
  throw std::runtime_error(std::string(call) + " failed: " + cause);
}

inline void check(const char* call, cudaError_t status) {
  if (status != cudaSuccess) fail(call, cudaGetErrorString(status));
}

inline void check(const char* call, cusparseStatus_t status) {
  if (status != CUSPARSE_STATUS_SUCCESS) fail(call, cusparseGetErrorString(status));
}

inline void check(const char* call, cublasStatus_t status) {
  if (status != CUBLAS_STATUS_SUCCESS) fail(call, cublasGetStatusString(status));
}

}  // namespace fastalign::cuda
