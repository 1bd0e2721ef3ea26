#include "python/native/binding.hpp"

#include "support/arguments.hpp"
#include "support/errors.hpp"

#include <sstream>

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

/// Spells an argument as in Python, such as `fusion=False` or `graph1=File(..., columns=[1, 3])`.
std::string as_keyword(const fastalign::Argument& argument) {
  const auto literal = [](const std::string& word) -> std::string {
    if (word == "yes" || word == "no" || word == "off") return word == "yes" ? "True" : "False";
    if (word == "LIST" || word == "NAME") return "...";
    return word.find_first_not_of("0123456789.") == std::string::npos ? word : "'" + word + "'";
  };
  const auto& [name, value, file] = argument;
  std::string text = literal(value);
  if (name == "columns" && value != "LIST") {
    std::istringstream cells(value);
    text.clear();
    for (std::string cell; std::getline(cells, cell, ',');)
      text += (text.empty() ? "[" : ", ") + literal(cell);
    text += ']';
  }
  text = value.empty() ? name : name + '=' + text;
  return file.empty() ? text : file + "=File(..., " + text + ')';
}

}  // namespace

NB_MODULE(_core, module) {
  // Leak warnings are off, because a daemon thread that is waiting at exit still holds its objects.
  nb::set_leak_warnings(false);
  fastalign::spell_arguments_with(as_keyword);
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
