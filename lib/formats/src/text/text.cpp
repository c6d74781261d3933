#include "text/text.hpp"

#include <iconv.h>

#include <boost/locale/utf.hpp>

namespace gepp::detail {
namespace {

using namespace std::string_view_literals;

/// The encoding, if it is a wide one. Without a mark, the zero bytes of ASCII give it away.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  std::array<std::size_t, 2> zeros{};
  const std::size_t sample = std::min<std::size_t>(bytes.size(), 256);
  for (std::size_t i = 0; i < sample; ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
  if (zeros[0] == 0 && 4 * zeros[1] > sample) return "UTF-16LE";
  if (zeros[1] == 0 && 4 * zeros[0] > sample) return "UTF-16BE";
  return nullptr;
}

std::string to_utf8(std::string bytes, const char* encoding) {
  std::string text(bytes.size() * 3 / 2 + 4, '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) refuse("this system lacks {}", encoding);
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) {
    refuse("the {} text is damaged or cut short at byte {}", encoding, bytes.size() - in_left + 1);
  }
  text.resize(text.size() - out_left);
  return text;
}

constexpr std::array<std::pair<std::string_view, std::string_view>, 19> plain_forms{{
    {"\r\r\n", "\n"},  // What Python's csv module writes on Windows without newline=''.
    {"\r\n", "\n"},   {"\r", "\n"},     {"\u2028", "\n"}, {"\u0085", "\n"}, {"\u2212", "-"},
    {"\u2013", "-"},  {"\u2010", "-"},  {"\u2011", "-"},  {"\u00A0", " "},  {"\u202F", " "},
    {"\u2009", " "},  {"\u3000", " "},  {"\uFEFF", ""},   {"\u200B", ""},   {"\x1A", ""},
    {"\u201C", "\""}, {"\u201D", "\""}, {"\xA0", " "},  // The no-break space of Latin-1.
}};

}  // namespace

std::string decoded(std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) bytes = to_utf8(std::move(bytes), encoding);
  // No replacement is longer than what it replaces, so this works in place.
  std::size_t kept = 0;
  for (std::size_t at = 0; at < bytes.size();) {
    const auto byte = static_cast<unsigned char>(bytes[at]);
    if ((byte >= 0x20 && byte < 0x80) || byte == '\n') {
      bytes[kept++] = bytes[at++];
      continue;
    }
    if (byte == 0) refuse("it is binary data of no known format (byte {} is zero)", at + 1);
    const std::string_view rest = std::string_view(bytes).substr(at);
    // The full-width forms of ASCII, U+FF01 to U+FF5E, that East Asian keyboards type.
    if (rest.starts_with("\xEF") && printable_length(rest) == 3) {
      const int offset = (rest[1] & 0x3F) * 64 + (rest[2] & 0x3F) - 0xF00;
      if (offset >= 1 && offset <= 0x5E) {
        bytes[kept++] = static_cast<char>(' ' + offset);
        at += 3;
        continue;
      }
    }
    const auto* form = std::ranges::find_if(
        plain_forms, [&](const auto& candidate) { return rest.starts_with(candidate.first); });
    const std::string_view same = rest.substr(0, std::max<std::size_t>(1, printable_length(rest)));
    const auto [from, to] = form != plain_forms.end() ? *form : std::pair(same, same);
    for (const char c : to) bytes[kept++] = c;
    at += from.size();
  }
  bytes.resize(kept);
  return bytes;
}

bool LineReader::next(Line& line) {
  if (rest_.empty()) return false;
  line = {rest_.substr(0, rest_.find('\n')), ++count_};
  rest_.remove_prefix(std::min(line.text.size() + 1, rest_.size()));
  return true;
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

void split_words(std::string_view text, std::vector<std::string_view>& words) {
  words.clear();
  for (text = trimmed(text); !text.empty(); text = trimmed(text.substr(words.back().size()))) {
    words.emplace_back(text.begin(), std::ranges::find_if(text, is_blank));
  }
}

std::size_t printable_length(std::string_view text) {
  const char* end = text.begin();
  const char32_t code = boost::locale::utf::utf_traits<char>::decode(end, text.end());
  const bool is_control = code < 0x20 || (code >= 0x7F && code < 0xA0);
  return is_control || code == 0xFFFE || code == 0xFFFF || code > 0x10FFFF ? 0 : end - text.begin();
}

}  // namespace gepp::detail
