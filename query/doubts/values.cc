// A value that is not written as the records write it.
#include <fmt/format.h>

#include <algorithm>

#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "query/doubts/suspicion.h"
#include "query/wording/codes.h"
#include "validate/code_lookup.h"

namespace marcsift::query::doubts {
namespace {

// ISO 639's codes for the languages whose MARC code differs, or whose two letters do not start it.
constexpr std::string_view kIsoLanguages =
    "fra=fre deu=ger zho=chi nld=dut ell=gre fas=per ces=cze ron=rum slk=slo sqi=alb hye=arm eus=baq mya=bur "
    "kat=geo isl=ice mkd=mac mri=mao msa=may bod=tib cym=wel en=eng fr=fre de=ger es=spa it=ita pt=por "
    "ru=rus "
    "zh=chi ja=jpn ko=kor ar=ara he=heb nl=dut pl=pol sv=swe la=lat esp=spa jap=jpn";

// One comparison with text, and ways to write others of the same values.
class Comparison {
 public:
  Comparison(const Test& test, const Compare& compare, const Literals& literals, Case& found)
      : test_(test),
        compare_(compare),
        values_(literals.values),
        found_(found),
        path_(std::get_if<Path>(&compare.left.source)) {}

  void Suspect() {
    const bool is_coded = path_ != nullptr && (path_->indicator != 0 || path_->positions);
    const bool is_exact = !IsLoose(compare_.op);
    if (is_coded && is_exact) {
      SuspectBlanks();
      SuspectCodes();
    }
    if (is_coded || values_.size() > 1) return;
    SuspectWildcards();
    SuspectDashes();
    if (compare_.op == Operator::kEqual) SuspectIdentifier();
    if (is_exact || compare_.op == Operator::kLike) SuspectExactness();
    if (!is_exact) SuspectSeveralSubfields();
  }

 private:
  // The left side as it is written in a question about records.
  std::string Anywhere() const {
    if (path_ == nullptr || compare_.left.name != nullptr) return found_.Text(compare_.left.span);
    std::string text = path_->IsLeader() ? "LDR" : path_->fields.tags.ToString();
    for (const char32_t code : path_->codes) text += '$' + ToUtf8(code);
    if (path_->indicator != 0) text += fmt::format(" ind{}", path_->indicator);
    if (path_->positions) text += fmt::format("/{:02}", path_->positions->first);
    if (path_->positions && path_->positions->last > path_->positions->first)
      text += fmt::format("-{:02}", path_->positions->last);
    return text;
  }

  std::string Probe(std::string_view op, const std::string& value) const {
    return fmt::format("records where {} {} {}", Anywhere(), op, InQuotes(value));
  }

  std::string Rewritten(std::string_view op, const std::vector<std::string>& values,
                        bool shows_blanks = false) const {
    std::vector<std::string> texts;
    texts.reserve(values.size());
    for (const std::string& value : values)
      texts.push_back(InQuotes(shows_blanks ? ReplaceAll(value, " ", "#") : value));
    const bool is_list = op.ends_with("in");
    return std::string(TrimStart(fmt::format("{} {} {}", found_.Text(compare_.left.span), op,
                                             is_list ? '(' + Join(texts, ", ") + ')' : texts.front())));
  }

  std::string_view OwnOperator() const { return kOperatorNames[static_cast<std::size_t>(compare_.op)]; }

  void Add(std::string replacement, std::string cause, std::string sense,
           std::function<bool(Evidence&)> holds = {}) {
    found_.suspicions.push_back(
        {test_.span, std::move(replacement), std::move(cause), std::move(sense), std::move(holds)});
  }

  void SuspectBlanks() {
    const std::size_t width = path_->positions ? path_->positions->last - path_->positions->first + 1 : 1;
    std::vector<std::string> blanks = values_;
    std::string typed;
    for (std::string& value : blanks) {
      const std::string before = value;
      if (value.empty() || ToLower(value) == "blank" || (path_->indicator != 0 && value == "b"))
        value.assign(width, ' ');
      std::ranges::replace_if(
          value, [](char c) { return IsOneOf(c, R"(\_^)"); }, ' ');
      if (value != before) typed = before;
    }
    if (blanks != values_)
      Add(Rewritten(OwnOperator(), blanks, true), InQuotes(typed) + " is read as those very characters",
          "a blank");
  }

  std::vector<validate::LabelledCode> DefinedCodes() const {
    std::vector<validate::LabelledCode> codes;
    const std::optional<marc::Tag> tag = path_->IsLeader() ? marc::kLeaderTag : path_->fields.tags.Single();
    for (std::size_t kind = 0;
         tag && path_->positions && path_->codes.empty() && kind < marc::kKindNames.size(); ++kind) {
      std::vector<validate::LabelledCode> more = validate::CodesAt(
          static_cast<marc::Kind>(kind), *tag, path_->positions->first, path_->positions->last);
      if (more.empty() && kind == 0) break;
      std::ranges::move(more, std::back_inserter(codes));
    }
    return codes;
  }

  // The code that `value` is another way to write, if there is one.
  std::optional<std::string> CodeMeant(const std::string& value,
                                       const std::vector<validate::LabelledCode>& codes) const {
    std::string lower = ToLower(value);
    const std::string path = Anywhere();
    const bool is_language = path == "008/35-37" || path == "language";
    for (const std::string_view pair : Split(is_language ? kIsoLanguages : "", ' ')) {
      if (pair.starts_with(lower + '=')) return std::string(pair.substr(lower.size() + 1));
    }
    if (lower.size() < codes.front().code.size()) lower.resize(codes.front().code.size(), ' ');
    for (const std::string& near : {lower, ReplaceAll(lower, "0", "o"), ReplaceAll(lower, "o", "0")}) {
      if (std::ranges::count(codes, near, &validate::LabelledCode::code) > 0) return near;
    }
    wording::Scanner place(path);
    wording::Scanner name(value);
    std::optional<wording::Subject> subject = wording::TakePath(place);
    if (!subject) subject = wording::TakeName(place);
    const std::optional<wording::NamedCode> named =
        subject ? wording::TakeCodeName(name, *subject) : std::nullopt;
    return named && name.rest().empty() ? std::optional(named->code) : std::nullopt;
  }

  // Looking for a wrong code is an ordinary audit, so this needs a right one that it resembles, or no such
  // record.
  void SuspectCodes() {
    const std::vector<validate::LabelledCode> codes = DefinedCodes();
    for (std::size_t i = 0; i < values_.size() && !codes.empty(); ++i) {
      std::string padded = values_[i];
      if (compare_.left.read_as() == ReadAs::kCode && padded.size() == 2) padded += ' ';
      const bool is_filler = padded.find_first_not_of(" |") == std::string::npos;
      if (is_filler || std::ranges::count(codes, padded, &validate::LabelledCode::code) > 0) continue;
      const std::string cause = fmt::format("MARC 21 has no code {} in {}", InQuotes(values_[i]), Anywhere());
      const std::string exact = Probe("=", values_[i]);
      if (const std::optional<std::string> meant = CodeMeant(values_[i], codes)) {
        std::vector<std::string> mended = values_;
        mended[i] = *meant;
        Add(Rewritten(OwnOperator(), mended, true), cause, InQuotes(ReplaceAll(*meant, " ", "#")),
            [exact, other = Probe("=", *meant)](Evidence& evidence) {
              return !evidence.FindsAny(exact) || evidence.FindsFarMore(exact, other);
            });
      } else {
        found_.suspicions.push_back({{0, found_.question.text.size()},
                                     "records count by " + Anywhere(),
                                     cause + ", and no record has it",
                                     "the codes in use",
                                     [exact](Evidence& evidence) { return !evidence.FindsAny(exact); }});
      }
    }
  }

  void SuspectWildcards() {
    const std::optional<wording::Wildcards> wild = wording::WildcardsIn(values_.front());
    if (!wild || (compare_.op != Operator::kEqual && !IsLoose(compare_.op))) return;
    const bool is_whole = compare_.op == Operator::kEqual || compare_.op == Operator::kLike;
    // `like` has a note of its own.
    Add(Rewritten(is_whole ? wild->op : OwnOperator(), {wild->text}),
        compare_.op == Operator::kLike ? "" : "* and % are ordinary characters", "part of a value");
  }

  void SuspectDashes() {
    const std::string spaced =
        ReplaceAll(ReplaceAll(ReplaceAll(values_.front(), " -- ", " "), "--", " "), "—", " ");
    if (path_ == nullptr || path_->IsLeader() || spaced == values_.front() || Trim(spaced) != spaced ||
        spaced.empty())
      return;
    const std::string tags = path_->fields.tags.ToString();
    const bool is_denied = compare_.op == Operator::kNotEqual || compare_.op == Operator::kNotIn;
    const std::string_view op = IsLoose(compare_.op) ? OwnOperator() : "like";
    const std::string test = fmt::format("{} {} {}", tags, op, InQuotes(spaced));
    const bool is_bare = compare_.left.span.begin == compare_.left.span.end;
    Add(fmt::format("{}{}{}", is_bare ? "where " : "", is_denied ? "not " : "", test),
        "the dashes of a heading are only in its display", "its subdivisions",
        [own = Probe(IsLoose(compare_.op) ? OwnOperator() : "=", values_.front()), test](Evidence& evidence) {
          return evidence.FindsFarMore(own, "records where " + test);
        });
  }

  void SuspectIdentifier() {
    for (const marc::IdentifierPlace& place : marc::kIdentifierPlaces) {
      const bool is_there = path_ != nullptr && path_->fields.tags.Single() == place.tag &&
                            (path_->codes.empty() || path_->codes == std::u32string(1, place.code));
      // Any digits would pass for an OCLC number.
      const bool may_be =
          place.identifier != marc::Identifier::kOclc || !IsDigits(values_.front()) || place.tag == "035";
      if (!is_there || !may_be || !marc::Normalize(place.identifier, values_.front())) continue;
      const std::string test =
          fmt::format("{} = {}", marc::Name(place.identifier), InQuotes(values_.front()));
      Add(test, "= compares the text exactly", "that number however it is written",
          [own = Probe("=", values_.front()), test](Evidence& evidence) {
            return evidence.FindsFarMore(own, "records where " + test);
          });
    }
  }

  // `United States. Congress` is in no one subfield.
  void SuspectSeveralSubfields() {
    const std::string& value = values_.front();
    if (path_ == nullptr || path_->codes.empty() || (!Contains(value, ". ") && !Contains(value, " : ")))
      return;
    const std::string whole =
        fmt::format("{} {} {}", path_->fields.tags.ToString(), OwnOperator(), InQuotes(value));
    Add(whole, "each subfield is compared alone", "text that runs across them",
        [own = Probe(OwnOperator(), value), whole](Evidence& evidence) {
          return !evidence.FindsAny(own) && evidence.FindsAny("records where " + whole);
        });
  }

  void SuspectExactness() {
    const std::string& value = values_.front();
    const bool is_control =
        path_ != nullptr && (path_->IsLeader() || path_->fields.tags.items().front().first.IsControl());
    if (std::ranges::none_of(value, [](char c) { return IsAlphanumeric(c) || IsHigh(c); })) return;
    const std::string like = Probe("like", value);
    const std::string exact = compare_.op == Operator::kLike ? like : Probe("=", value);
    const bool is_denied = compare_.op == Operator::kNotEqual || compare_.op == Operator::kNotIn;
    if (compare_.op != Operator::kLike) {
      const std::string test = Rewritten("like", values_);
      const std::string left = found_.Text(compare_.left.span);
      Add(is_denied ? fmt::format("({} and not {})", left, test) : test,
          fmt::format("{} compares the text exactly", OwnOperator()), "any case and punctuation",
          [=, is_everyday = found_.is_everyday](Evidence& evidence) {
            if (is_control && evidence.FindsAny(exact)) return false;
            // Whoever says `is` has not asked for the very characters.
            return is_everyday ? evidence.Count(like) > evidence.Count(exact)
                               : evidence.FindsFarMore(exact, like);
          });
    }
    if (is_denied || is_control) return;
    if (found_.is_everyday && value.ends_with(')')) {
      Add(Rewritten("starts with", values_), "this is compared with the whole value", "a prefix",
          [exact, start = Probe("starts with", value)](Evidence& evidence) {
            return evidence.FindsFarMore(exact, start);
          });
    }
    Add(Rewritten("contains", values_), fmt::format("no {} is just {}", Anywhere(), InQuotes(value)),
        "part of a value", [exact, part = Probe("contains", value)](Evidence& evidence) {
          return !evidence.FindsAny(exact) && evidence.FindsAny(part);
        });
  }

  const Test& test_;
  const Compare& compare_;
  const std::vector<std::string>& values_;
  Case& found_;
  const Path* path_;
};

}  // namespace

void SuspectValues(const Test& test, Case& found) {
  const auto* compare = test.As<Compare>();
  if (compare == nullptr || IsOrder(compare->op) || compare->op == Operator::kMatches) return;
  const Operand& left = compare->left;
  const Fact* fact = std::get_if<Fact>(&left.source);
  const bool is_text =
      std::holds_alternative<Path>(left.source) || (fact != nullptr && *fact == Fact::kTitle);
  if (!is_text || !left.parts.empty() || left.IsDate()) return;
  if (const auto* literals = std::get_if<Literals>(&compare->right);
      literals != nullptr && !literals->are_numbers)
    Comparison(test, *compare, *literals, found).Suspect();

  // DLC without quotes is a tag.
  const auto* other = std::get_if<Operand>(&compare->right);
  const Path* field = other != nullptr ? other->AsPath() : nullptr;
  if (field != nullptr && field->IsWholeField() && !IsDigit(found.Text(other->span).front()))
    found.suspicions.push_back(
        {other->span, InQuotes(found.Text(other->span)), "text goes in quotes", "that text"});
}

}  // namespace marcsift::query::doubts
