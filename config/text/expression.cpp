#include "config/text/expression.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "blocks/core/names.hpp"
#include "config/text/literals.hpp"
#include "config/text/text.hpp"

namespace takt {
namespace {

using Operand = Expression::Operand;

constexpr int deepest_nesting = 64;
constexpr std::size_t most_calls = 1000;

struct Operator {
    std::string_view name;
    std::string_view function;
    /// The higher binds tighter, as in IEC 61131-3. Operators of one level work from left to right.
    int level;
};

constexpr int power_level = 8;
constexpr std::array<Operator, 16> operators{{
    {"OR", "OR", 1},
    {"XOR", "XOR", 2},
    {"AND", "AND", 3},
    {"&", "AND", 3},
    {"=", "EQ", 4},
    {"<>", "NE", 4},
    {"<", "LT", 5},
    {">", "GT", 5},
    {"<=", "LE", 5},
    {">=", "GE", 5},
    {"+", "ADD", 6},
    {"-", "SUB", 6},
    {"*", "MUL", 7},
    {"/", "DIV", 7},
    {"MOD", "MOD", 7},
    {"**", "EXPT", power_level},
}};

/// Ends the parse at its first error.
struct Abandoned : std::exception {};

/// Takes in letters of other scripts too, so that the error can be about the whole name.
bool is_word_character(char c) {
    return is_name_character(c) || c == '.' || c == '#' || static_cast<unsigned char>(c) >= 0x80;
}

/// The length of the word or symbol at the start of `text`.
std::size_t token_length(std::string_view text) {
    if (text.empty() || !is_word_character(text[0])) {
        const bool is_pair = text.size() > 1 && find_named(operators, text.substr(0, 2)) != nullptr;
        return std::min<std::size_t>(is_pair ? 2 : 1, text.size());
    }
    std::size_t length = 1;
    for (; length < text.size(); ++length) {
        // A sign belongs to a literal after its type, as in T#-5s, and in an exponent, as in 1.5e-3.
        const std::string_view word = text.substr(0, length);
        const bool is_sign = text[length] == '-' || text[length] == '+';
        const auto in_exponent = [&] {
            return fold_case(word.back()) == 'E' && looks_like_literal(word) &&
                   word.find("16#") == std::string_view::npos;
        };
        if (!is_word_character(text[length]) && !(is_sign && (word.ends_with('#') || in_exponent()))) {
            break;
        }
    }
    return length;
}

class Parser {
public:
    Parser(const Name& source, Diagnostics& diagnostics)
        : text_(source.value), rest_(text_), start_(source.at), diagnostics_(diagnostics) {
        advance();
    }

    Setting::Content parse() {
        Operand result = binary(1);
        if (!token_.empty()) {
            fail(fmt::format("{} cannot follow here", token_), hint_for_stray_token());
        }
        if (auto* literal = std::get_if<Literal>(&result.value)) {
            return std::move(*literal);
        }
        if (auto* reference = std::get_if<Reference>(&result.value)) {
            return std::move(*reference);
        }
        return std::move(expression_);
    }

private:
    void advance() {
        rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\n"), rest_.size()));
        token_ = rest_.substr(0, token_length(rest_));
        rest_.remove_prefix(token_.size());
    }

    bool accept(std::string_view token) {
        const bool matches = same_name(token_, token);
        if (matches) {
            advance();
        }
        return matches;
    }

    /// Of the present token. A text that YAML has folded or unescaped has only the position of its start.
    Position here() const {
        if (token_.data() == text_.data()) {
            return start_;
        }
        const std::string_view line = diagnostics_.line_at(start_);
        const std::size_t begin = line.substr(0, start_.column + text_.size() + 1).find(text_, start_.column - 1);
        return begin == std::string_view::npos
                   ? start_
                   : Position{start_.file, start_.line,
                              static_cast<std::uint32_t>(begin + (token_.data() - text_.data()) + 1)};
    }

    [[noreturn]] void fail(std::string message, std::string hint) const {
        diagnostics_.error(here(), std::move(message), std::move(hint));
        throw Abandoned();
    }

    std::string hint_for_stray_token() const {
        if (token_ == ",") {
            return "a number has a decimal point, not a comma";
        }
        return fmt::format("the operators are NOT, {}", listed(names_of(operators)));
    }

    Operand call(Name function, std::vector<Operand> operands) {
        if (expression_.calls.size() == most_calls) {
            fail(fmt::format("this expression has more than {} operations", most_calls),
                 "share it out between several blocks");
        }
        const Position at = function.at;
        expression_.calls.push_back({std::move(function), std::move(operands)});
        return {expression_.calls.size() - 1, at};
    }

    Operand binary(int least_level) {
        Operand left = unary();
        for (const Operator* op = find_named(operators, token_); op != nullptr && op->level >= least_level;
             op = find_named(operators, token_)) {
            Name function{std::string(op->function), here()};
            advance();
            Operand right = binary(op->level + 1);
            left = call(std::move(function), {std::move(left), std::move(right)});
        }
        return left;
    }

    Operand unary() {
        if (++depth_ > deepest_nesting) {
            fail(fmt::format("this expression is nested more than {} levels deep", deepest_nesting),
                 "share it out between several blocks");
        }
        Operand operand = prefixed();
        --depth_;
        return operand;
    }

    Operand prefixed() {
        const Position at = here();
        if (accept("NOT")) {
            return inverted(unary(), at);
        }
        if (accept("-")) {
            Operand operand = unary();
            if (token_ == "**") {
                fail("the editions of IEC 61131-3 differ on whether - or ** comes first",
                     "write (-a) ** b or -(a ** b)");
            }
            return negative(std::move(operand), at);
        }
        return accept("+") ? unary() : primary();
    }

    Operand inverted(Operand operand, Position at) {
        if (auto* reference = std::get_if<Reference>(&operand.value)) {
            reference->negated = !reference->negated;
            return {std::move(*reference), at};
        }
        return call({"NOT", at}, {std::move(operand)});
    }

    Operand negative(Operand operand, Position at) {
        if (auto* literal = std::get_if<Literal>(&operand.value);
            literal != nullptr && (!literal->type || literal->type == Type::TIME)) {
            return {Literal{0 - literal->number, literal->is_real, literal->type, "-" + literal->text}, at};
        }
        return call({"SUB", at}, {{Literal{.text = "0"}, at}, std::move(operand)});
    }

    Operand primary() {
        const Position at = here();
        const std::string_view word = token_;
        if (accept("(")) {
            Operand inner = binary(1);
            close_bracket();
            return inner;
        }
        if (word.empty() || !is_word_character(word[0])) {
            fail(word.empty() ? "the expression ends where a value is due"
                              : fmt::format("a value is due here, not {}", word),
                 "a value is a literal, a variable, block.PIN or a function such as MAX(A, B)");
        }
        if (looks_like_literal(word)) {
            auto literal = parse_literal(word, at, diagnostics_);
            advance();
            return literal ? Operand{std::move(*literal), at} : throw Abandoned();
        }
        if (!std::ranges::all_of(word, [](char c) { return is_name_character(c) || c == '.'; })) {
            fail(fmt::format("{} is not a name", word),
                 diagnostics_.suggest(word, {}, "a name has Latin letters, digits and underscores"));
        }
        advance();
        return accept("(") ? function({std::string(word), at}) : Operand{Reference{std::string(word)}, at};
    }

    Operand function(Name name) {
        std::vector<Operand> operands;
        do {
            operands.push_back(binary(1));
        } while (accept(","));
        close_bracket();
        return call(std::move(name), std::move(operands));
    }

    void close_bracket() {
        if (token_.empty()) {
            fail("a bracket is never closed", "inside { }, a comma ends the value: put the whole expression in quotes");
        }
        if (!accept(")")) {
            fail(fmt::format("{} cannot follow here", token_), hint_for_stray_token());
        }
    }

    std::string_view text_;
    std::string_view rest_;
    std::string_view token_;
    Position start_;
    Diagnostics& diagnostics_;
    Expression expression_;
    int depth_ = 0;
};

}  // namespace

Setting::Content parse_input(const Name& text, Diagnostics& diagnostics) {
    if (auto literal = looks_like_literal(text.value) ? parse_literal(text.value) : std::nullopt) {
        return std::move(*literal);
    }
    try {
        return Parser(text, diagnostics).parse();
    } catch (const Abandoned&) {
        return Setting::Unreadable{};
    }
}

}  // namespace takt
