// As much of XML as it takes to walk the tags of a workbook's parts.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <vector>

namespace halibut {

// What lies between '<' and '>'. The name has no namespace prefix. An empty element both opens and
// closes, and a comment does neither.
struct XmlTag {
  std::string_view name;
  std::string_view attributes;
  bool opens = false;
  bool closes = false;
};

// Reads the next tag and moves `position` past it. False at the end of the text.
inline bool next_tag(std::string_view xml, std::size_t& position, XmlTag& tag) {
  const std::size_t start = xml.find('<', position);
  if (start == std::string_view::npos) return false;
  tag = {};
  const bool comment = xml.substr(start, 4) == "<!--";
  if (comment || xml.substr(start, 9) == "<![CDATA[") {
    position = xml.find(comment ? "-->" : "]]>", start);
    return position != std::string_view::npos;
  }
  std::size_t end = start + 1;
  for (; end < xml.size() && xml[end] != '>'; ++end) {
    if (xml[end] == '"' || xml[end] == '\'')
      end = std::min(xml.find(xml[end], end + 1), xml.size());
  }
  if (end >= xml.size()) return false;
  position = end + 1;
  const std::string_view inside = xml.substr(start + 1, end - start - 1);
  if (inside.empty() || inside.front() == '?' || inside.front() == '!') return true;
  tag.opens = inside.front() != '/';
  tag.closes = !tag.opens || inside.back() == '/';
  const std::string_view named = inside.substr(tag.opens ? 0 : 1);
  tag.name = named.substr(0, named.find_first_of(" \t\r\n/"));
  tag.attributes = named.substr(tag.name.size());
  tag.name.remove_prefix(tag.name.find(':') + 1);
  return true;
}

// Empty if the tag lacks the attribute.
inline std::string_view attribute(const XmlTag& tag, std::string_view name) {
  std::string_view rest = tag.attributes;
  while (true) {
    const std::size_t open = rest.find_first_of("\"'");
    if (open == std::string_view::npos) return {};
    const std::size_t close = rest.find(rest[open], open + 1);
    if (close == std::string_view::npos) return {};
    std::string_view found = rest.substr(0, open);
    found.remove_prefix(std::min(found.find_first_not_of(" \t\r\n"), open));
    found = found.substr(0, found.find_first_of("= \t\r\n"));
    if (found.substr(found.find(':') + 1) == name) return rest.substr(open + 1, close - open - 1);
    rest.remove_prefix(close + 1);
  }
}

// Whether there is an element, and each is closed by its own name. No workbook nests 200 deep.
inline bool is_whole_xml(std::string_view xml) {
  std::vector<std::string_view> open;
  bool any = false;
  XmlTag tag;
  for (std::size_t position = 0; next_tag(xml, position, tag) && open.size() < 200;) {
    if (tag.opens) open.push_back(tag.name);
    if (!tag.closes) continue;
    if (open.empty() || open.back() != tag.name) return false;
    open.pop_back();
    any = true;
  }
  return any && open.empty();
}

}  // namespace halibut
