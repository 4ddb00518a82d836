// The types of arguments that are ranges. Include <prefixcode.hpp>, not this file.
//
// Callers rarely name these types, since containers convert to them. Span is for stored and encoded
// bytes, and never copies. Input and Output are for numbers, such as symbols and weights: they take
// any type of integer, and copy only if it is not the type that C needs.
#ifndef PREFIXCODE_RANGES_HPP
#define PREFIXCODE_RANGES_HPP

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <limits>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "error.hpp"

namespace prefixcode {

namespace detail {

// The integer type that gives the value of an element of type E. A char stands for a byte, 0 to
// 255, whether or not the platform's char is signed.
template <class E, class = void> struct Number { using Type = E; };
template <> struct Number<char> { using Type = unsigned char; };
template <class E>
struct Number<E, std::enable_if_t<std::is_enum_v<E>>> : Number<std::underlying_type_t<E>> {};
template <class E> using NumberOf = typename Number<std::remove_cv_t<E>>::Type;

template <class E>
inline constexpr bool is_number =
    std::is_integral_v<NumberOf<E>> && !std::is_same_v<NumberOf<E>, bool> && sizeof(E) <= 8;

// Whether C may use an array of E as an array of the unsigned type T with no check.
template <class E, class T>
inline constexpr bool is_like =
    is_number<E> && sizeof(E) == sizeof(T) && std::is_unsigned_v<NumberOf<E>>;

template <class R> using Bare = std::remove_cv_t<std::remove_reference_t<R>>;

// The elements of a contiguous range, with their const.
template <class R>
using ContiguousElement = std::remove_pointer_t<decltype(std::data(std::declval<R &>()))>;
template <class R, class = void> inline constexpr bool is_contiguous = false;
template <class R>
inline constexpr bool is_contiguous<R, std::void_t<ContiguousElement<R>>> = true;

// The elements of any range, or of a C string.
template <class R, class = void> struct IteratedElement {};
template <class R>
struct IteratedElement<R, std::void_t<decltype(std::begin(std::declval<R &>()))>> {
  using Type = Bare<decltype(*std::begin(std::declval<R &>()))>;
};
template <class R, class = void> struct Element : IteratedElement<R> {};
template <class R>
struct Element<R, std::void_t<ContiguousElement<R>>> { using Type = Bare<ContiguousElement<R>>; };
template <class R>
inline constexpr bool is_c_string =
    std::is_same_v<Bare<R>, const char *> || std::is_same_v<Bare<R>, char *>;
template <class R> struct Element<R, std::enable_if_t<is_c_string<R>>> { using Type = char; };
template <class R> using ElementOf = typename Element<R>::Type;

// The size of a contiguous range. An array of const characters is taken for a string literal, and
// counts without its last NUL.
template <class R>
size_t size_of(R &range) {
  using E = std::remove_extent_t<R>;
  size_t size = static_cast<size_t>(std::size(range));
  if constexpr (std::is_same_v<E, const char> || std::is_same_v<E, const wchar_t> ||
                std::is_same_v<E, std::remove_reference_t<decltype(*u8"")>> ||
                std::is_same_v<E, const char16_t> || std::is_same_v<E, const char32_t>)
    size -= range[size - 1] == 0;
  return size;
}

[[noreturn]] inline void throw_misfit(size_t index, const std::string &value, uint64_t most) {
  std::string message = "element " + std::to_string(index) + " is " + value +
                        ", which is outside 0 to " + std::to_string(most);
  throw Error(Status::argument, message.c_str());
}

// `element` as a To. It throws, naming `index`, if the value is negative or too large for a To.
template <class To, class From>
To convert(From element, size_t index) {
  constexpr auto most = static_cast<uint64_t>(std::numeric_limits<NumberOf<To>>::max());
  auto value = static_cast<NumberOf<From>>(element);
  bool fits = static_cast<uint64_t>(value) <= most;
  if constexpr (std::is_signed_v<NumberOf<From>>) fits = fits && value >= 0;
  if (!fits) throw_misfit(index, std::to_string(+value), most);
  return static_cast<To>(value);
}

}  // namespace detail

// A view of a contiguous range, or of {pointer, size}, whose elements are unsigned and have the
// size of T. Bytes may be of any one-byte type. A Span owns nothing.
template <class T>
class Span {
  template <class E>
  using IfLike = std::enable_if_t<(std::is_const_v<T> || !std::is_const_v<E>) &&
                                  (detail::is_like<E, T> ||
                                   (detail::is_number<E> && sizeof(E) == 1 && sizeof(T) == 1))>;

 public:
  Span() = default;
  template <class E, class = IfLike<E>>
  Span(E *data, size_t size) : data_(reinterpret_cast<T *>(data)), size_(size) {}
  template <class R, class = IfLike<detail::ContiguousElement<R>>>
  Span(R &&range) : Span(std::data(range), detail::size_of(range)) {}
  template <class E = T, class = std::enable_if_t<std::is_const_v<E>>>
  Span(const std::initializer_list<std::remove_const_t<T>> &list)
      : Span(list.begin(), list.size()) {}

  T *data() const noexcept { return data_; }
  size_t size() const noexcept { return size_; }
  T *begin() const noexcept { return data_; }
  T *end() const noexcept { return data_ + size_; }

 private:
  T *data_ = nullptr;
  size_t size_ = 0;
};

using Bytes = Span<const uint8_t>;
using Symbols = Span<const uint32_t>;
using Numbers = Span<const uint64_t>;

// Numbers for C to read as an array of T: any range of integers, characters or enumerators, a
// braced list, {pointer, size}, {first, last} or a C string. A value that is negative or too large
// for T throws Status::argument. Contiguous integers of the size of T are not copied.
template <class T>
class Input {
  template <class E> using IfNumber = std::enable_if_t<detail::is_number<E>>;
  template <class R> static constexpr bool is_view = std::is_convertible_v<R, Span<const T>>;

 public:
  Input() = default;
  template <class E, class = IfNumber<E>>
  Input(const E *data, size_t size) {
    if constexpr (sizeof(E) != sizeof(T)) {
      copy_.reserve(size);
      copy(data, data + size);
    } else {
      if constexpr (!detail::is_like<E, T>)
        for (size_t i = 0; i < size; i++) detail::convert<T>(data[i], i);
      view_ = {reinterpret_cast<const T *>(data), size};
    }
  }
  template <class I, class = IfNumber<typename std::iterator_traits<I>::value_type>>
  Input(I first, I last) { copy(first, last); }
  Input(const std::initializer_list<T> &list) : view_(list) {}
  template <class E, class = IfNumber<E>>
  Input(const std::initializer_list<E> &list) : Input(list.begin(), list.size()) {}

  template <class R, std::enable_if_t<is_view<R> && !detail::is_contiguous<R>, int> = 0>
  Input(R &&view) { view_ = std::forward<R>(view); }
  template <class R, class = IfNumber<detail::ElementOf<R>>,
            std::enable_if_t<(detail::is_contiguous<R> || !is_view<R>) &&
                                 !std::is_same_v<detail::Bare<R>, Input>, int> = 0>
  Input(R &&range) {
    if constexpr (detail::is_c_string<R>) {
      if (!range) throw Error(Status::argument, "a string is NULL");
      *this = Input(std::string_view(range));
    } else if constexpr (detail::is_contiguous<R>) {
      *this = Input(std::data(range), detail::size_of(range));
    } else {
      copy(std::begin(range), std::end(range));
    }
  }

  const T *data() const noexcept { return copy_.empty() ? view_.data() : copy_.data(); }
  size_t size() const noexcept { return copy_.empty() ? view_.size() : copy_.size(); }

 private:
  template <class I, class End>
  void copy(I first, End last) {
    for (; first != last; ++first) copy_.push_back(detail::convert<T>(*first, copy_.size()));
  }

  Span<const T> view_;
  std::vector<T> copy_;
};

// Room for numbers that C writes as an array of T: any contiguous range of integers, characters or
// enumerators, or {pointer, size}. If its elements have another size, C writes to a temporary
// array. A wrapper passes data() and size() to C, and then calls deliver.
template <class T>
class Output {
  template <class E>
  using IfWritable = std::enable_if_t<detail::is_number<E> && !std::is_const_v<E>>;

 public:
  Output() = default;
  template <class E, class = IfWritable<E>>
  Output(E *data, size_t size) : target_(data), size_(size) {
    if constexpr (sizeof(E) != sizeof(T)) temporary_.resize(size);
    if constexpr (!detail::is_like<E, T>)
      convert_ = [](const T *from, void *to, size_t count) {
        for (size_t i = 0; i < count; i++) static_cast<E *>(to)[i] = detail::convert<E>(from[i], i);
      };
  }
  template <class R, class = IfWritable<detail::ContiguousElement<R>>,
            class = std::enable_if_t<!std::is_same_v<detail::Bare<R>, Output>>>
  Output(R &&range) : Output(std::data(range), detail::size_of(range)) {}
  template <class R, std::enable_if_t<std::is_convertible_v<R, Span<T>> &&
                                          !detail::is_contiguous<R>, int> = 0>
  Output(R &&view) {
    Span<T> span = std::forward<R>(view);
    target_ = span.data(), size_ = span.size();
  }

  T *data() noexcept { return temporary_.empty() ? static_cast<T *>(target_) : temporary_.data(); }
  size_t size() const noexcept { return size_; }
  // Gives the first `count` values to the caller's range. It throws Status::argument if one is too
  // large for the range's elements.
  void deliver(size_t count) {
    if (convert_) convert_(data(), target_, count);
  }

 private:
  void *target_ = nullptr;
  size_t size_ = 0;
  std::vector<T> temporary_;
  void (*convert_)(const T *, void *, size_t) = nullptr;
};

}  // namespace prefixcode

#endif
