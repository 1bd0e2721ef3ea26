#pragma once

// FastAlign's C++ interface. docs/library.md describes it.

#include "io/files.hpp"
#include "pipeline/align.hpp"
#include "support/errors.hpp"
#include "tuning/choice.hpp"
