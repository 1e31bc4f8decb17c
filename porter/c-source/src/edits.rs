//! Changes to the tokens of a text. Each replaces one token or adds beside one, so every line keeps
//! its number. Each belongs to a [`Rewrite`], so that none escapes the trace.

use crate::code::Code;
pub use crate::report::Rule;
use crate::report::{TraceLine, Warning};
use crate::splices::Splices;
use std::collections::BTreeMap;
use std::ops::Range;

struct Change {
    rule: &'static Rule,
    text: String,
}

/// Text that is added beside a token.
struct Insertion {
    change: Change,
    /// How many tokens it encloses, if it is one half of a pair.
    enclosed: Option<usize>,
}

#[derive(Default)]
struct ChangesOfToken {
    before: Vec<Insertion>,
    /// An empty text removes the token. More than one is an overlap.
    replacements: Vec<Change>,
    after: Vec<Insertion>,
}

#[derive(Default)]
pub struct Edits {
    pub warnings: Vec<Warning>,
    pragmas: String,
    declarations: String,
    /// By the token's index.
    changes: BTreeMap<usize, ChangesOfToken>,
    /// Each with the index of the token that it is about.
    rewrites: Vec<(usize, &'static Rule)>,
}

/// One application of a rule. Each `usize` and each range is of tokens' indices.
pub struct Rewrite<'e> {
    edits: &'e mut Edits,
    rule: &'static Rule,
}

impl Rewrite<'_> {
    fn change(&self, text: impl Into<String>) -> Change {
        Change { rule: self.rule, text: text.into() }
    }

    fn token(&mut self, at: usize) -> &mut ChangesOfToken {
        self.edits.changes.entry(at).or_default()
    }

    pub fn replace(&mut self, at: usize, text: impl Into<String>) -> &mut Self {
        let change = self.change(text);
        let replacements = &mut self.token(at).replacements;
        if replacements.last().is_none_or(|last| last.text != change.text) {
            replacements.push(change);
        }
        self
    }

    pub fn remove(&mut self, tokens: Range<usize>) -> &mut Self {
        tokens.for_each(|at| _ = self.replace(at, ""));
        self
    }

    /// Puts a text in place of several tokens.
    pub fn replace_all(&mut self, tokens: Range<usize>, text: impl Into<String>) -> &mut Self {
        self.replace(tokens.start, text).remove(tokens.start + 1..tokens.end)
    }

    pub fn before(&mut self, at: usize, text: impl Into<String>) -> &mut Self {
        let change = self.change(text);
        self.token(at).before.push(Insertion { change, enclosed: None });
        self
    }

    pub fn after(&mut self, at: usize, text: impl Into<String>) -> &mut Self {
        let change = self.change(text);
        self.token(at).after.push(Insertion { change, enclosed: None });
        self
    }

    /// Encloses some tokens. Pairs that share a token nest as their lengths say.
    pub fn wrap(
        &mut self,
        tokens: Range<usize>,
        opening: impl Into<String>,
        closing: impl Into<String>,
    ) -> &mut Self {
        if !tokens.is_empty() {
            let (opening, closing) = (self.change(opening), self.change(closing));
            let enclosed = Some(tokens.len());
            self.token(tokens.start).before.push(Insertion { change: opening, enclosed });
            self.token(tokens.end - 1).after.insert(0, Insertion { change: closing, enclosed });
        }
        self
    }

    /// Adds declarations that are to come before the source.
    pub fn prelude(&mut self, declarations: &str) -> &mut Self {
        self.edits.declarations += declarations;
        self
    }

    /// Adds a pragma that is to come before those.
    pub fn pragma(&mut self, words: &str) -> &mut Self {
        self.edits.pragmas += &format!("#pragma {words}\n");
        self
    }
}

impl ChangesOfToken {
    /// Finds two rules that cannot both have their way.
    fn overlap(&self) -> Option<[&'static Rule; 2]> {
        match &self.replacements[..] {
            [one, other, ..] => Some([one.rule, other.rule]),
            [removal] if removal.text.is_empty() => {
                let mut halves =
                    self.before.iter().chain(&self.after).filter(|it| it.enclosed.is_some());
                let half = halves.find(|half| half.change.rule != removal.rule)?;
                Some([removal.rule, half.change.rule])
            }
            _ => None,
        }
    }

    /// What stands in the token's place. What encloses more is further from it.
    fn applied_to(&self, token: &[u8]) -> Vec<u8> {
        let reach = |insertion: &Insertion| insertion.enclosed.unwrap_or(usize::MAX);
        let (mut before, mut after): (Vec<_>, Vec<_>) =
            (self.before.iter().collect(), self.after.iter().collect());
        before.sort_by_key(|each| std::cmp::Reverse(reach(each)));
        after.sort_by_key(|each| reach(each));
        let mut words: Vec<&[u8]> = vec![b""];
        words.extend(before.iter().map(|each| each.change.text.as_bytes()));
        words.push(self.replacements.first().map_or(token, |change| change.text.as_bytes()));
        words.extend(after.iter().map(|each| each.change.text.as_bytes()));
        words.push(b"");
        words.join(&b' ')
    }
}

impl Edits {
    /// Starts an application of `rule`, which the trace will show at the token `at`.
    pub(crate) fn rewrite(&mut self, rule: &'static Rule, at: usize) -> Rewrite<'_> {
        self.rewrites.push((at, rule));
        Rewrite { edits: self, rule }
    }

    pub(crate) fn warn(&mut self, code: &Code, at: usize, message: impl Into<String>) {
        self.warnings.push(Warning { location: code.location(at), message: message.into() });
    }

    pub(crate) fn rewrite_count(&self) -> usize {
        self.rewrites.len()
    }

    /// Whether an earlier rule has replaced or removed a token.
    pub(crate) fn has_replaced(&self, at: usize) -> bool {
        self.changes.get(&at).is_some_and(|changes| !changes.replacements.is_empty())
    }

    /// Refuses edits that overlap, with a message that names the place and the two rules.
    pub(crate) fn check(&self, code: &Code) -> Result<(), String> {
        let first = self.changes.iter().find_map(|(&at, changes)| Some((at, changes.overlap()?)));
        let Some((at, [one, other])) = first else { return Ok(()) };
        Err(format!(
            "{}: the rules {} and {} both need to rewrite `{}`; edit that line by hand",
            code.location(at),
            one.name,
            other.name,
            code.token(at).escape_ascii()
        ))
    }

    /// Lists the rewrites in the order of the text.
    pub fn trace(&self, code: &Code) -> Vec<TraceLine> {
        let mut rewrites = self.rewrites.clone();
        rewrites.sort_by_key(|&(at, rule)| (at, rule.name));
        rewrites.dedup();
        let line = |(at, rule)| TraceLine {
            location: code.location(at),
            rule,
            subject: code.spelling([at]),
        };
        rewrites.into_iter().map(line).collect()
    }

    /// The declarations that are to come before the source, if the edits are no more than those.
    pub fn as_declarations(&self) -> Option<&str> {
        (self.changes.is_empty() && self.pragmas.is_empty()).then_some(&self.declarations)
    }

    /// What is to come before the source.
    pub(crate) fn prelude(&self) -> String {
        [&*self.pragmas, &self.declarations].concat()
    }

    /// Whether another text has the same tokens wherever these edits apply.
    pub(crate) fn suit_both(&self, one: &Code, other: &Code) -> bool {
        one.tokens.len() == other.tokens.len()
            && self.changes.keys().all(|&at| one.token(at) == other.token(at))
    }

    pub(crate) fn splices(&self, code: &Code) -> Splices {
        let mut splices = Splices::default();
        for (&at, changes) in self.changes.range(..code.tokens.len()) {
            splices.replace(code.span(code.tokens[at]), changes.applied_to(code.tokens[at]));
        }
        splices
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ONE: Rule = Rule { name: "one", effect: "it is first" };
    const OTHER: Rule = Rule { name: "other", effect: "it is second" };

    #[test]
    fn pairs_nest_in_whichever_order_they_come() {
        let (code, mut edits) = (Code::read(b"a\nb c", "t.c"), Edits::default());
        edits.rewrite(&OTHER, 1).wrap(1..2, "(", ")").wrap(1..3, "[", "]").wrap(1..2, "<", ">");
        edits.rewrite(&ONE, 0).before(1, "first;").replace(1, "B");
        assert_eq!(edits.splices(&code).apply(code.text), b"a\n first; [ ( < B > )   c ] ");
        let trace: Vec<String> = edits.trace(&code).iter().map(ToString::to_string).collect();
        assert_eq!(trace, ["t.c:1: one at `a`: it is first", "t.c:2: other at `b`: it is second"]);
    }

    #[test]
    fn an_overlap_is_an_error() {
        let code = Code::read(b"a\nb c", "t.c");
        let after_a_removal = |edit: fn(&mut Rewrite)| {
            let mut edits = Edits::default();
            edits.rewrite(&ONE, 1).remove(1..2);
            edit(&mut edits.rewrite(&OTHER, 1));
            edits.check(&code)
        };
        let error = after_a_removal(|it| _ = it.replace(1, "B")).unwrap_err();
        assert!(error.starts_with("t.c:2: the rules one and other both"), "{error}");
        assert!(after_a_removal(|it| _ = it.wrap(1..3, "(", ")")).is_err());
        assert!(after_a_removal(|it| _ = it.before(1, "int x;")).is_ok());
    }
}
