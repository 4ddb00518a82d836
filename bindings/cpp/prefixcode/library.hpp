// The library's version and kernel, the names of its schemes, and counting symbols.
// Include <prefixcode.hpp>, not this file.
#ifndef PREFIXCODE_LIBRARY_HPP
#define PREFIXCODE_LIBRARY_HPP

#include "base.hpp"

namespace prefixcode {

inline std::string_view version() { return code_version(); }
inline uint32_t version_number() { return code_version_number(); }
inline std::string_view kernel() { return code_kernel(); }
inline std::string_view status_text(Status status) {
  return code_status_text(code_status_t(status));
}

// Empty if there is no such scheme.
inline std::string_view name(Scheme scheme) {
  const char *found = code_scheme_name(code_scheme_t(scheme));
  return found ? found : "";
}
inline Scheme scheme_from_name(const std::string &name) {
  return Scheme{detail::result<code_scheme_t>(code_scheme_from_name, name.c_str())};
}
inline std::vector<Scheme> schemes() {
  std::vector<Scheme> all;
  while (code_scheme_t scheme = code_scheme_at(all.size())) all.push_back(Scheme{scheme});
  return all;
}

// Adds 1 to counts[s] for each symbol s.
template <class R = Input<uint32_t>>
void add_to_histogram(R &&symbols, Span<uint64_t> counts) {
  Input<typename detail::WidthOf<R>::Symbol> in(symbols);
  detail::check(detail::WidthOf<R>::histogram(in.data(), in.size(), counts.data(), counts.size()));
}
// The same for counts of another type, such as int.
template <class R = Input<uint32_t>, class C,
          class = std::enable_if_t<!std::is_convertible_v<C, Span<uint64_t>>>>
void add_to_histogram(R &&symbols, C &&counts) {
  Input<uint64_t> before(counts);
  Output<uint64_t> after(counts);
  if (after.data() != before.data()) std::copy_n(before.data(), before.size(), after.data());
  add_to_histogram(symbols, Span<uint64_t>(after.data(), after.size()));
  after.deliver(after.size());
}
template <class R = Input<uint32_t>>
std::vector<uint64_t> histogram(R &&symbols, size_t alphabet) {
  std::vector<uint64_t> counts(alphabet);
  add_to_histogram(symbols, counts);
  return counts;
}

}  // namespace prefixcode

#endif
