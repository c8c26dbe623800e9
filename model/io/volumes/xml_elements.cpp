#include "io/volumes/xml_elements.hpp"

#include <expat.h>

#include <memory>
#include <new>

#include "base/error.hpp"
#include "base/text.hpp"

namespace cubesim::io {
namespace {

#if XML_MAJOR_VERSION * 100 + XML_MINOR_VERSION >= 209
constexpr auto kXmlByteCount = XML_GetCurrentByteCount64;
constexpr auto kXmlByteIndex = XML_GetCurrentByteIndex64;
constexpr auto kXmlLineNumber = XML_GetCurrentLineNumber64;
#else
constexpr auto kXmlByteCount = XML_GetCurrentByteCount;
constexpr auto kXmlByteIndex = XML_GetCurrentByteIndex;
constexpr auto kXmlLineNumber = XML_GetCurrentLineNumber;
#endif

/// expat is C, so its handlers note a refusal and do not throw.
struct XmlReading {
  static constexpr std::size_t kMostElements = 4000000;
  static constexpr std::size_t kDeepestElement = 256;

  static void start(void* self, const char* name, const char** attributes) {
    auto& reading = *static_cast<XmlReading*>(self);
    const std::string full = name;
    XmlElement element{full.substr(full.find(':') + 1),
                       reading.open.empty() ? 0 : reading.open.back(),
                       {},
                       reading.position() + kXmlByteCount(reading.parser),
                       {}};
    for (; *attributes != nullptr; attributes += 2)
      element.attributes[attributes[0]] = attributes[1];
    reading.open.push_back(reading.elements.size());
    reading.elements.push_back(std::move(element));
    if (reading.elements.back().name == reading.last) reading.stop(nullptr);
    if (reading.elements.size() > kMostElements) reading.stop("has more than 4 million elements");
    if (reading.open.size() > kDeepestElement) reading.stop("nests deeper than 256 levels");
  }
  static void end(void* self, const char* /*name*/) {
    static_cast<XmlReading*>(self)->open.pop_back();
  }
  static void text(void* self, const char* letters, int count) {
    auto& reading = *static_cast<XmlReading*>(self);
    std::optional<std::uint64_t>& first = reading.elements[reading.open.back()].text;
    if (!first && !trim({letters, static_cast<std::size_t>(count)}).empty())
      first = reading.position();
  }
  static void doctype(void* self, const char* /*name*/, const char* /*system*/, const char* /*id*/,
                      int subset) {
    if (subset != 0)
      static_cast<XmlReading*>(self)->stop("has declarations of its own, which are not read");
  }

  [[nodiscard]] std::uint64_t position() const { return kXmlByteIndex(parser); }
  void stop(const char* why) {
    refusal = why;
    XML_StopParser(parser, XML_FALSE);
  }

  XML_Parser parser;
  std::string last;
  std::vector<XmlElement> elements{};
  std::vector<std::size_t> open{};
  const char* refusal = nullptr;
};

}  // namespace

std::string XmlElement::attribute(const std::string& key, const std::string& otherwise) const {
  const auto found = attributes.find(key);
  return found == attributes.end() ? otherwise : found->second;
}

HeaderFields XmlElement::fields() const {
  HeaderFields all;
  for (const auto& [key, value] : attributes) all.add(key, value);
  return all;
}

std::vector<XmlElement> read_xml(std::istream& document, const std::string& last) {
  // A file that was saved as UTF-16 has been decoded, whatever it declares.
  const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(
      XML_ParserCreate("UTF-8"), XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  XmlReading reading{parser.get(), last};
  XML_SetUserData(parser.get(), &reading);
  XML_SetElementHandler(parser.get(), XmlReading::start, XmlReading::end);
  XML_SetCharacterDataHandler(parser.get(), XmlReading::text);
  XML_SetStartDoctypeDeclHandler(parser.get(), XmlReading::doctype);
  std::vector<char> chunk(std::size_t{1} << 16);
  for (bool ended = false; !ended;) {
    ended = !document.read(chunk.data(), std::ssize(chunk));
    const auto count = static_cast<int>(document.gcount());
    if (XML_Parse(parser.get(), chunk.data(), count, ended ? 1 : 0) == XML_STATUS_OK) continue;
    if (reading.refusal != nullptr) throw InputError("its XML {}", reading.refusal);
    const XML_Error error = XML_GetErrorCode(parser.get());
    if (error == XML_ERROR_ABORTED) break;
    if (error == XML_ERROR_NO_ELEMENTS || error == XML_ERROR_UNCLOSED_TOKEN) {
      throw InputError("truncated: its XML has no end");
    }
    throw InputError("line {} is not XML in UTF-8: {}", kXmlLineNumber(parser.get()),
                     XML_ErrorString(error));
  }
  return std::move(reading.elements);
}

}  // namespace cubesim::io
