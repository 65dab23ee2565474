#include "core/markup/domains.h"

#include "core/markup/byte_reader.h"

namespace ac {
namespace {

// These top-level domains are seldom anything else.
constexpr std::string_view kSureEndings =
    " com net org edu gov mil info biz xyz io ai co tv eu uk de fr nl ru su ua cn jp kr tw hk br mx"
    " ar au nz ca ch cz dk fi gr hu ie il ir pt ro sk tr vn za ";
// These count only before a path. They are the other countries', and the commonest of the rest.
constexpr std::string_view kOtherEndings =
    " app blog cloud club dev int link live mobi news online page pro shop site store tech top"
    " ac ad ae af ag al am ao aq as at aw ax az ba bb bd be bf bg bh bi bj bm bn bo bs bt bw by bz"
    " cc cd cf cg ci ck cl cm cr cu cv cw cx cy dj dm do dz ec ee eg er es et fj fk fm fo ga gd ge"
    " gf gg gh gi gl gm gn gp gq gs gt gu gw gy hm hn hr ht id im in iq is it je jm jo ke kg kh ki"
    " km kn kp kw ky kz la lb lc li lk lr ls lt lu lv ly ma mc md me mg mh mk ml mm mn mo mp mq mr"
    " ms mt mu mv mw my mz na nc ne nf ng ni no np nr nu om pa pe pf pg ph pk pl pm pn pr ps pw py"
    " qa re rs rw sa sb sc sd se sg sh si sl sm sn so sr ss st sv sx sy sz tc td tf tg th tj tk tl"
    " tm tn to tt tz ug us uy uz va vc ve vg vi vu wf ws ye yt zm zw ";

bool is_among(std::string_view label, std::string_view list) {
  if (label.empty()) return false;
  for (size_t at = 0; (at = list.find(label, at + 1)) != std::string_view::npos;) {
    if (list[at - 1] == ' ' && list[at + label.size()] == ' ') return true;
  }
  return false;
}

// Removes the last label and its dot from the name, and returns the label.
std::string_view take_last_label(Host& host, std::string_view& name) {
  const size_t begin =
      ByteReader(host, name).skip_back(name.size(), 0, [](char byte) { return byte != '.'; });
  const std::string_view label = name.substr(begin);
  name = name.substr(0, begin == 0 ? 0 : begin - 1);
  return label;
}

}  // namespace

bool could_be_domain(Host& host, std::string_view name) {
  const std::string_view ending = take_last_label(host, name);
  return !name.empty() && ending.size() > 1 && !ascii::is_digit(ending[0]);
}

bool is_surely_domain(Host& host, std::string_view name, bool has_path) {
  if (!could_be_domain(host, name)) return false;
  host.pace(64);
  const std::string_view ending = take_last_label(host, name);
  if (ByteReader(host, name).has_at(0, "www.")) return true;
  // In capitals, the others are likelier to begin a sentence, or to name a product: ASP.NET.
  if (ascii::equal_in_any_case(ending, "com") || is_among(ending, kSureEndings)) return true;
  const bool has_sure_label = is_among(take_last_label(host, name), " ac co com edu gov net org ");
  return (has_path || (has_sure_label && !name.empty())) && is_among(ending, kOtherEndings);
}

}  // namespace ac
