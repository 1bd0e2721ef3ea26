#include "binding.hpp"

#include <fastalign/kernels/base/errors.hpp>

namespace nb = nanobind;

namespace {

void translate(const std::exception_ptr& failure, void* input_error) {
  try {
    std::rethrow_exception(failure);
  } catch (const fastalign::InputError& error) {
    PyErr_SetObject(static_cast<PyObject*>(input_error),
                    fastalign::python::to_text(error.what()).ptr());
  }
}

}  // namespace

NB_MODULE(_core, module) {
  // A daemon thread that is waiting at exit still holds its objects.
  nb::set_leak_warnings(false);
  module.attr("version") = FASTALIGN_VERSION;

  PyObject* input_error = PyErr_NewExceptionWithDoc(
      "fastalign.InputError", "Bad input or settings, or a problem too large for the memory.",
      PyExc_ValueError, nullptr);
  if (input_error == nullptr) throw nb::python_error();
  module.attr("InputError") = nb::handle(input_error);
  nb::register_exception_translator(translate, input_error);

  fastalign::python::bind_files(module);
  fastalign::python::bind_align(module);
}
