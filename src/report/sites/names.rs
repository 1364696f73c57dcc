//! Spells a function's name so that it does not depend on the compiler, its options or the system.

/// Stands for a lambda, a Rust closure and any `operator()`, which not every compiler tells apart.
pub const CLOSURE: &str = "{closure}";

const ANONYMOUS_NAMESPACES: [&str; 3] = ["(anonymous namespace)", "`anonymous namespace'", "`anonymous-namespace'"];
const QUALIFIERS: [&str; 6] = ["const", "volatile", "noexcept", "__ptr64", "&", "&&"];

/// The namespaces, classes and name of a demangled function, and nothing else.
pub fn portable(function: &str) -> String {
    let function = ANONYMOUS_NAMESPACES.iter().fold(function.to_owned(), |name, scope| name.replace(scope, ""));
    let thunk = function.strip_prefix("{virtual override thunk(").and_then(|rest| rest.strip_suffix(")}"));
    let outline = outline(thunk.and_then(|thunk| thunk.split_once("}, ")).map_or(&function, |(_, target)| target));
    let mut parts = Vec::new();
    for part in outline.split("::") {
        let mut words = part.split_whitespace().filter(|word| !QUALIFIERS.contains(word));
        let last = words.next_back().unwrap_or_default();
        if words.next().is_some() {
            // All before it was the return type, or Rust's `dyn` or `mut`.
            parts.clear();
        }
        // An optimiser's copies are called `name.constprop.0`, `name.cold` and the like.
        let name = last.split(['.', '@']).next().unwrap_or_default().trim_start_matches(['*', '&']);
        let name = name.trim_matches(['`', '\'']);
        if !is_made_up(name) && (name != CLOSURE || parts.last() != Some(&CLOSURE)) {
            parts.push(name);
        }
    }
    parts.join("::")
}

/// Whether two portable names can be of one function. gcc gives no scope to a function that is local to its file.
pub fn agree(a: &str, b: &str) -> bool {
    let is_tail = |whole: &str, tail| whole.strip_suffix(tail).is_some_and(|scope| scope.ends_with("::"));
    a == b || is_tail(a, b) || is_tail(b, a)
}

/// A lambda's type, a numbered block or Rust's hash.
fn is_made_up(part: &str) -> bool {
    let is_number = |digits: &str| digits.bytes().all(|digit| digit.is_ascii_digit());
    let is_hash = |digits: &str| digits.len() == 16 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    ["", "$_", "__l", "lambda"].iter().any(|prefix| part.strip_prefix(prefix).is_some_and(is_number))
        || part.strip_prefix('h').is_some_and(is_hash)
}

/// Drops all that is in brackets, and leaves of Rust's `<Type as Trait>` the type.
fn outline(function: &str) -> String {
    let (mut kept, mut rest) = (String::new(), function);
    if rest.starts_with('<') && !rest.starts_with("<lambda") {
        let (inside, after) = split_bracket(rest);
        kept = outline(inside.trim_start_matches('<')).split(" as ").next().unwrap_or_default().into();
        rest = after;
    }
    while let Some(next) = rest.chars().next() {
        let is_in_word = kept.ends_with(is_of_word);
        let operator = rest.strip_prefix("operator").filter(|after| !is_in_word && !after.starts_with(is_of_word));
        if let Some(after) = operator.map(str::trim_start) {
            let (sign, after) = after.split_at(after.find(|c| !"+-*/%^&|~!=<>,[]".contains(c)).unwrap_or(after.len()));
            match sign {
                "" if after.starts_with("()") => kept += CLOSURE,
                // Compilers spell the type of a conversion differently.
                "" => return kept + "operator",
                _ => kept += &format!("operator{sign}"),
            }
            rest = after;
        } else if "(<[{".contains(next) {
            let (inside, after) = split_bracket(rest);
            if next == '{' && inside.trim_start_matches('{').split(['#', '}']).next().is_some_and(is_rust_closure) {
                kept += CLOSURE;
            }
            rest = after;
        } else {
            kept.push(next);
            rest = &rest[next.len_utf8()..];
        }
    }
    kept
}

fn is_of_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn is_rust_closure(kind: &str) -> bool {
    kind == "closure" || kind.starts_with("async_")
}

/// What is inside the bracket that `text` starts with, and what follows it.
fn split_bracket(text: &str) -> (&str, &str) {
    let mut open = Vec::new();
    for (at, byte) in text.bytes().enumerate() {
        // Within other brackets, `<` and `>` may be operators.
        let is_among_angles = open.last().is_none_or(|&last| last == b'<');
        match byte {
            b'(' | b'[' | b'{' => open.push(byte),
            b'<' if is_among_angles => open.push(byte),
            b')' | b']' | b'}' => _ = open.pop(),
            b'>' if is_among_angles && !text[..at].ends_with('-') => _ = open.pop(),
            _ => {}
        }
        if open.is_empty() {
            return (&text[1..at], &text[at + 1..]);
        }
    }
    (&text[1..], "")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_compiler_s_spelling_gives_one_name() {
        let cases: [(&str, &[&str]); 9] = [
            ("load", &["load.constprop.0.isra.0", "load.cold", "load.part.3", "load.llvm.1234", "load@@ENGINE_1"]),
            ("load", &["load(int) [clone .cold]", "load[abi:cxx11](char const*)", "load<std::pair<int, int> >"]),
            (
                "gfx::Pool::make",
                &[
                    "std::vector<int, A<(1>2)> > const& gfx::Pool<int>::make<void (*)(int)>(int&&) const &",
                    "gfx::(anonymous namespace)::Pool::make(VkImage_T*)",
                    "{virtual override thunk({offset(-16)}, gfx::Pool::make(int))}",
                    "public: struct VkImage_T * __cdecl gfx::`anonymous namespace'::Pool<int>::make(void) __ptr64",
                    "gfx::Pool<T>::make::h0123456789abcdef",
                    "<gfx::Pool<fn() -> u8> as core::ops::Make>::make",
                    "<&mut gfx[3f2a]::Pool>::make::<u32>",
                ],
            ),
            (
                "Sky::load::{closure}",
                &[
                    "Sky::load(int) const::{lambda(int)#2}::operator()(int) const",
                    "auto Sky::load()::$_0::operator()<int>(int) const",
                    "Sky::load()::'lambda0'()::operator()() const::'lambda'()::operator()() const",
                    "`Sky::load'::`2'::<lambda_1>::operator()",
                    "Sky::load::__l2::<lambda_9f86d081884c7d65>::operator ()",
                    "Sky::load::{{closure}}::{{closure}}",
                    "Sky::load::{closure#1}",
                ],
            ),
            ("{closure}", &["operator()", "operator()<int>", "{closure#0}<u8>", "{async_fn#0}"]),
            ("Log::operator<<", &["Log::operator<<(int)", "Log& Log::operator<< <int>(int)"]),
            ("View::operator", &["View::operator unsigned long() const", "View::operator long unsigned int"]),
            ("View::~View", &["View<2>::~View()"]),
            ("cooperator::operators", &["cooperator::operators()"]),
        ];
        for (name, spellings) in cases {
            spellings.iter().for_each(|spelling| assert_eq!(portable(spelling), name, "{spelling}"));
        }
    }

    #[test]
    fn a_name_agrees_with_itself_in_a_scope() {
        assert!(agree("make", "gfx::Pool::make") && agree("gfx::Pool::make", "Pool::make"));
        assert!(!agree("make", "remake") && !agree("Pool::make", "Heap::make"));
    }
}
