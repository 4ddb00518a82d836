// prefixcode for C++17: a thin layer over prefixcode.h, which says what each call does.
//
// A handle owns its C object, and moves but does not copy. A failure throws Error. Symbols, weights
// and lengths may come in any range of integers. A result is a std::vector, or it goes to the
// caller's buffer, and then the call returns its size.
#ifndef PREFIXCODE_HPP
#define PREFIXCODE_HPP

#include "prefixcode/adaptive.hpp"
#include "prefixcode/code.hpp"
#include "prefixcode/compress.hpp"
#include "prefixcode/cursors.hpp"
#include "prefixcode/flat.hpp"
#include "prefixcode/interop.hpp"
#include "prefixcode/keys.hpp"
#include "prefixcode/letters.hpp"
#include "prefixcode/library.hpp"
#include "prefixcode/records.hpp"
#include "prefixcode/sequence.hpp"
#include "prefixcode/streams.hpp"

#endif
