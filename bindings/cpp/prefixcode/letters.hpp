// Letters of unequal cost. Include <prefixcode.hpp>, not this file.
#ifndef PREFIXCODE_LETTERS_HPP
#define PREFIXCODE_LETTERS_HPP

#include "base.hpp"

namespace prefixcode {



}  // namespace prefixcode

#endif
