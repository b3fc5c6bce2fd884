#include "config/yaml/tree.hpp"

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <istream>
#include <unordered_map>
#include <utility>

#include "config/text/text.hpp"
#include "config/yaml/entries.hpp"
#include "config/yaml/intake.hpp"
#include "config/yaml/spacing.hpp"

namespace takt::yaml {
namespace {

constexpr std::size_t deepest_nesting = 64;
constexpr std::size_t most_values = 2'000'000;
constexpr std::size_t most_entries = 250'000;
constexpr std::size_t longest_scalar = std::size_t{1} << 20U;
constexpr std::size_t most_nodes_from_aliases = 1'000'000;
constexpr std::size_t most_text_from_aliases = std::size_t{64} << 20U;
constexpr std::size_t most_errors = 1000;

/// Ends the parse after an error from which it cannot go on.
struct Abandoned : std::exception {};

/// The last line that is not blank.
std::string_view last_line_of(std::string_view text) {
    text = text.substr(0, text.find_last_not_of(" \n") + 1);
    return text.substr(text.rfind('\n') + 1);
}

/// How large a node is, with its aliases written out.
struct Extent {
    std::size_t nodes = 1;
    std::size_t text = 0;
    std::size_t height = 1;

    void hold(const Extent& child) {
        nodes += child.nodes;
        text += child.text;
        height = std::max(height, child.height + 1);
    }
};

class Builder : public YAML::EventHandler {
public:
    Builder(Position file, Diagnostics& diagnostics)
        : file_(file), text_(diagnostics.text_of(file)), intake_(text_), diagnostics_(diagnostics) {}

    std::optional<Tree> build() {
        try {
            std::istream stream(&intake_);
            YAML::Parser parser(stream);
            while (parser.HandleNextDocument(*this)) {
            }
            check_intake(document_start_);
            if (odd_indent_) {
                return report_indent(*odd_indent_);
            }
        } catch (const YAML::Exception& error) {
            return report(error);
        } catch (const Abandoned&) {
            return odd_indent_ ? report_indent(*odd_indent_) : std::nullopt;
        }
        if (tree_.root == nullptr) {
            tree_.root = &tree_.nodes.emplace_back(Node{.at = {file_.file, 1, 1}});
        }
        return std::move(tree_);
    }

    void OnDocumentStart(const YAML::Mark& mark) override {
        // At a comma outside brackets yaml-cpp gives empty documents without end.
        if (std::exchange(document_start_, position(mark)) == position(mark)) {
            abandon(document_start_, "this is not valid YAML", "check the commas and brackets");
        }
    }

    void OnDocumentEnd() override {}

    void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        // An empty value is marked at whatever follows it, so its key is the better place.
        if (!open_.empty()) {
            const auto& key = open_.back().key;
            finish(add_node(Node::Kind::empty, key ? key->at : position(mark)), {}, anchor);
        }
    }

    void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  const std::string& value) override {
        const Position at = begin(mark);
        check_quotes(mark);
        if (value.size() > longest_scalar) {
            abandon(at, "this text is longer than 1 MB",
                    "check that it is the right file, and that each quote is closed");
        }
        check_intake(at);
        const Extent extent{.text = value.size()};
        if (anchor == YAML::NullAnchor && awaits_key()) {
            open_.back().extent.hold(extent);
            open_.back().key = {value, at};
            return;
        }
        Node& node = add_node(Node::Kind::scalar, at);
        node.text = value;
        finish(node, extent, anchor);
    }

    void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        const Position at = begin(mark);
        const auto found = anchors_.find(anchor);
        if (found == anchors_.end()) {
            abandon(at, "this alias stands inside its own anchor",
                    "an alias repeats something that has ended above it");
        }
        const auto& [node, extent] = found->second;
        from_aliases_.hold(extent);
        if (from_aliases_.nodes > most_nodes_from_aliases) {
            abandon(at, fmt::format("aliases add more than {} nodes", most_nodes_from_aliases),
                    "look for aliases that repeat other aliases");
        }
        if (from_aliases_.text > most_text_from_aliases) {
            abandon(at, "aliases add more than 64 MB of text", "look for aliases that repeat long text");
        }
        check_depth(extent.height, at);
        attach(*node, extent);
    }

    void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                         YAML::EmitterStyle::value /*style*/) override {
        open_.push_back({&add_node(Node::Kind::list, begin(mark)), anchor});
    }

    void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                    YAML::EmitterStyle::value /*style*/) override {
        open_.push_back({&add_node(Node::Kind::mapping, begin(mark)), anchor});
    }

    void OnSequenceEnd() override { close(); }
    void OnMapEnd() override { close(); }

private:
    /// A list or mapping whose end has not come yet.
    struct Open {
        Node* node;
        YAML::anchor_t anchor;
        Extent extent;
        /// The key whose value comes next. It is empty if it is no scalar.
        std::optional<Name> key;
        Entries entries;
        std::vector<const Node*> merged;
    };

    Position position(const YAML::Mark& mark) const {
        return {file_.file, static_cast<std::uint32_t>(mark.line + 1), static_cast<std::uint32_t>(mark.column + 1)};
    }

    std::string_view text_from(int offset) const { return text_.substr(std::min<std::size_t>(offset, text_.size())); }
    std::string_view from_line_start(const YAML::Mark& mark) const { return text_from(mark.pos - mark.column); }

    /// The text from a node's start, past its anchor if it has one.
    std::string_view source_at(const YAML::Mark& mark) const {
        std::string_view source = text_from(mark.pos);
        if (source.starts_with('&')) {
            source.remove_prefix(
                std::min(source.find_first_not_of(" \t\n", source.find_first_of(" \t\n[]{},")), source.size()));
        }
        return source;
    }

    std::nullopt_t report(const YAML::Exception& error) {
        const Position at = position(error.mark);
        std::string_view rest = from_line_start(error.mark);
        const std::string_view line = take_line(rest);
        if (odd_indent_ && odd_indent_->at.line < at.line) {
            return report_indent(*odd_indent_);
        }
        if (const auto indent = odd_indent(line)) {
            return report_indent({indent->character, at});
        }
        std::string hint = "check the indentation, and that each bracket and quote is closed";
        if (intake_.was_cut()) {
            return diagnostics_.error(document_start_, std::string(Intake::complaint), hint);
        }
        if (last_long_quote_) {
            hint = fmt::format("the quote on line {} is not closed on its line", last_long_quote_->line);
        } else if (line.find(no_break_space) != std::string_view::npos) {
            hint = "this line has a no-break space; type a plain space in its place";
        } else if (last_line_of(text_.substr(0, error.mark.pos - error.mark.column)).find(":\u00A0") !=
                   std::string_view::npos) {
            hint = "the line above has a no-break space after its colon; type a plain space in its place";
        } else if (line.find('%') != std::string_view::npos) {
            hint = "text that begins with % needs quotes, as in unit: '%'";
        }
        return diagnostics_.error(at, fmt::format("this is not valid YAML: {}", error.msg), hint);
    }

    std::nullopt_t report_indent(const Located<std::string_view>& indent) {
        return diagnostics_.error(indent.at, fmt::format("this is not valid YAML: {} indents this line", indent.value),
                                  "indent with plain spaces, not tabs or no-break spaces");
    }

    void error(Position at, std::string message, std::string hint) {
        // After an odd indent the structure is not the one meant, and its errors would mislead.
        if (!odd_indent_) {
            diagnostics_.error(at, std::move(message), std::move(hint));
        }
        if (++errors_ == most_errors) {
            throw Abandoned();
        }
    }

    [[noreturn]] void abandon(Position at, std::string message, std::string hint) {
        error(at, std::move(message), std::move(hint));
        throw Abandoned();
    }

    void check_depth(std::size_t height, Position at) {
        if (open_.size() + height > deepest_nesting + 1) {
            abandon(at, fmt::format("this is nested more than {} levels deep", deepest_nesting),
                    "check that each bracket is closed");
        }
    }

    void check_intake(Position at) {
        if (intake_.was_cut()) {
            abandon(at, std::string(Intake::complaint),
                    "check that it is the right file, and that each bracket and quote is closed");
        }
    }

    /// yaml-cpp lets a quote run on to the next quote or the end of the file, over whatever lies between.
    void check_quotes(const YAML::Mark& mark) {
        const std::string_view source = source_at(mark);
        if (!source.starts_with('"') && !source.starts_with('\'')) {
            return;
        }
        const auto text = quoted_text(source);
        const bool is_long = text && text->find('\n') != std::string_view::npos;
        if (!text || (is_long && leaves_its_entry(*text, from_line_start(mark).substr(0, mark.column)))) {
            abandon(position(mark), "this quote is never closed",
                    "end the text with the same quote; if it has more lines, indent them further than its key");
        }
        if (is_long) {
            last_long_quote_ = position(mark);
        }
    }

    /// Checks what any node may have wrong, and gives its position.
    Position begin(const YAML::Mark& mark) {
        const Position at = position(mark);
        intake_.note_progress();
        if (std::exchange(last_line_, at.line) != at.line && !odd_indent_) {
            if (const auto indent = odd_indent(from_line_start(mark))) {
                odd_indent_ = {indent->character, {at.file, at.line, indent->column}};
            }
        }
        if (tree_.root != nullptr) {
            abandon(document_start_, "a second YAML document begins here", "a file holds one document: remove the ---");
        }
        if (source_at(mark).starts_with('!')) {
            abandon(at, "in YAML, ! begins a tag", "to invert a signal, write NOT x");
        }
        check_depth(1, at);
        return at;
    }

    Node& add_node(Node::Kind kind, Position at) {
        if (tree_.nodes.size() == most_values) {
            abandon(at, fmt::format("the file has more than {} values", most_values),
                    "write what repeats once, as a function block");
        }
        return tree_.nodes.emplace_back(Node{.kind = kind, .at = at});
    }

    void close() {
        Open top = std::move(open_.back());
        open_.pop_back();
        for (const Node* source : top.merged) {
            for (const auto& [key, value] : source->entries) {
                top.entries.add(key, value);
            }
        }
        top.node->entries = top.entries.take();
        finish(*top.node, top.extent, top.anchor);
    }

    void finish(const Node& node, const Extent& extent, YAML::anchor_t anchor) {
        if (anchor != YAML::NullAnchor) {
            anchors_[anchor] = {&node, extent};
        }
        attach(node, extent);
    }

    bool awaits_key() const {
        return !open_.empty() && open_.back().node->kind == Node::Kind::mapping && !open_.back().key;
    }

    void attach(const Node& node, const Extent& extent) {
        if (open_.empty()) {
            tree_.root = &node;
            return;
        }
        Open& parent = open_.back();
        parent.extent.hold(extent);
        if (parent.node->kind == Node::Kind::list) {
            parent.node->items.push_back(&node);
        } else if (awaits_key()) {
            parent.key = {node.text, node.at};
        } else {
            add_entry(parent, *parent.key, node);
            parent.key.reset();
        }
    }

    void add_entry(Open& parent, const Name& key, const Node& value) {
        if (parent.entries.size() == most_entries) {
            abandon(key.at, fmt::format("this mapping has more than {} entries", most_entries),
                    "write what repeats once, as a function block");
        }
        const Node* before = parent.entries.last_value();
        if (key.value.empty()) {
            error(key.at, "this key is not a name", "write each entry as name: value");
        } else if (key.value == "<<") {
            merge(parent, value);
        } else if (key.value.find(no_break_space) != std::string::npos) {
            error(key.at, "this key has a no-break space in it", "type a plain space in its place");
        } else if (value.kind == Node::Kind::empty && before != nullptr && is_split_number(*before, key)) {
            error(before->at, "a comma ends this value in the middle of a number",
                  "a number has a decimal point, not a comma");
        } else if (value.kind == Node::Kind::empty && key.value.find(':') != std::string::npos) {
            error(key.at, fmt::format("{} reads as one key without a value", key.value), "put a space after the colon");
        } else if (const auto first_line = parent.entries.add(key, &value)) {
            error(key.at, fmt::format("{} is given twice", key.value),
                  fmt::format("it is first on line {}; letter case makes no difference", *first_line));
        }
    }

    /// `{kp: 1,5}` is two entries to YAML: `kp: 1` and `5`.
    static bool is_split_number(const Node& value, const Name& next_key) {
        return value.at.line == next_key.at.line && !value.text.empty() && is_digit(value.text.back()) &&
               is_digit(next_key.value.front());
    }

    void merge(Open& parent, const Node& value) {
        for (const Node* source : value.kind == Node::Kind::list ? value.items : std::vector{&value}) {
            if (source->kind != Node::Kind::mapping) {
                error(source->at, "<< takes a mapping, or a list of mappings", "name an anchor, as in <<: *tuning");
            }
            parent.merged.push_back(source);
        }
    }

    Position file_;
    std::string_view text_;
    Intake intake_;
    Diagnostics& diagnostics_;
    Tree tree_;
    std::vector<Open> open_;
    std::unordered_map<YAML::anchor_t, std::pair<const Node*, Extent>> anchors_;
    Extent from_aliases_{.nodes = 0};
    std::size_t errors_ = 0;
    std::uint32_t last_line_ = 0;
    Position document_start_ = file_;
    std::optional<Position> last_long_quote_;
    std::optional<Located<std::string_view>> odd_indent_;
};

}  // namespace

std::optional<Tree> parse(Position file, Diagnostics& diagnostics) { return Builder(file, diagnostics).build(); }

}  // namespace takt::yaml
