//! The reader of preprocessed C. It follows the grammar of C, old and new, and knows the scope of
//! every name. A rule asks it questions, and never counts tokens for itself.
//!
//! It reports no errors, because the compiler will. In text that it cannot follow it still resolves
//! the names and finds the calls.

mod cxx;
mod declaration;
mod expression;
mod parser;
mod roles;
mod types;

pub use declaration::{Declaration, Definition, Kind, Scope, Storage, TagMention};
pub use expression::{Call, Expression};
pub use parser::{DEEPEST, MOST_DERIVATIONS};
pub use roles::{Role, Use};
pub use types::{Shape, Tag, Type};

use crate::code::Code;
use crate::lexer::Token;
use declaration::DeclarationId;
use expression::{Node, NodeId};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// Everything that is spelled with one identifier, each in the order of the text.
#[derive(Default)]
struct Spelling {
    declarations: Vec<DeclarationId>,
    /// Those of them that a system header has at file scope.
    hosts: Vec<DeclarationId>,
    references: Vec<NodeId>,
    members: Vec<DeclarationId>,
    member_accesses: Vec<NodeId>,
    /// Whether a function of this name has a prototype anywhere.
    has_prototype: bool,
    /// While it is being read: the declarations that are in scope, the innermost last.
    in_scope: Vec<DeclarationId>,
}

/// `for (int i = 0; ...) ...`, as ranges of tokens' indices.
pub struct LoopWithDeclaration {
    /// From `for` to the declaration.
    pub opening: Range<usize>,
    /// With its `;`.
    pub declaration: Range<usize>,
    /// The whole statement.
    pub tokens: Range<usize>,
}

/// A translation unit.
pub struct Unit<'a> {
    pub code: &'a Code<'a>,
    declarations: Vec<Declaration<'a>>,
    nodes: Vec<Node<'a>>,
    spellings: HashMap<Token<'a>, Spelling>,
    tags: Vec<TagMention<'a>>,
    /// Where each declaration or definition at file scope starts.
    outermost: Vec<usize>,
    /// Where `inline` and `restrict` are keywords, and not names.
    keywords_of_c99: Vec<usize>,
    has_typeof_as_a_name: bool,
    loops_with_declarations: Vec<LoopWithDeclaration>,
    /// The closing braces that directly follow a `return` statement.
    braces_after_return: Vec<usize>,
    /// The first token that is nested too deeply to be read.
    pub too_deep: Option<usize>,
    /// C++ is not parsed: see [`cxx`].
    cxx: Option<cxx::Outline>,
}

impl<'a> Unit<'a> {
    fn empty(code: &'a Code<'a>) -> Self {
        Self {
            code,
            declarations: Vec::new(),
            nodes: Vec::new(),
            spellings: HashMap::new(),
            tags: Vec::new(),
            outermost: Vec::new(),
            keywords_of_c99: Vec::new(),
            has_typeof_as_a_name: false,
            loops_with_declarations: Vec::new(),
            braces_after_return: Vec::new(),
            too_deep: None,
            cxx: None,
        }
    }

    pub fn read(code: &'a Code<'a>) -> Self {
        parser::parse(Self::empty(code))
    }

    /// Reads C++, of which only [`Unit::uses`] and [`Unit::tags`] can be asked.
    pub fn read_cxx(code: &'a Code<'a>) -> Self {
        Self { cxx: Some(cxx::Outline::read(code)), tags: cxx::tags(code), ..Self::empty(code) }
    }

    /// Tells what each mention of a function's name is.
    pub fn uses(&self, name: &str) -> Vec<Use> {
        match &self.cxx {
            Some(outline) => outline.uses(self.code, name.as_bytes()),
            None => roles::uses(self, name.as_bytes()),
        }
    }

    fn ids(&self, name: &[u8], list: fn(&Spelling) -> &[usize]) -> std::slice::Iter<'_, usize> {
        self.spellings.get(name).map_or(&[][..], list).iter()
    }

    /// Every declaration that is not in a system header, members and parameters among them.
    pub fn own_declarations(&self) -> impl Iterator<Item = &Declaration<'a>> {
        self.declarations.iter().filter(|each| !each.is_hosts)
    }

    /// The declarations of an ordinary identifier, in any scope.
    pub fn declarations(
        &self,
        name: &[u8],
    ) -> impl Iterator<Item = &Declaration<'a>> + use<'_, 'a> {
        self.ids(name, |it| &it.declarations).map(|&id| &self.declarations[id])
    }

    /// The program's declarations of a name that are at file scope, or have linkage.
    pub fn own_globals(&self, name: &[u8]) -> impl Iterator<Item = &Declaration<'a>> + use<'_, 'a> {
        self.declarations(name).filter(|each| !each.is_hosts && each.is_global())
    }

    /// The system headers' declarations of a name at file scope.
    pub fn hosts(&self, name: &[u8]) -> impl Iterator<Item = &Declaration<'a>> + use<'_, 'a> {
        self.ids(name, |it| &it.hosts).map(|&id| &self.declarations[id])
    }

    /// The first of [`Unit::own_globals`] for each name that has any.
    pub fn first_own_globals(&self) -> impl Iterator<Item = &Declaration<'a>> {
        let mut seen = HashSet::new();
        self.own_declarations().filter(move |each| each.is_global() && seen.insert(each.name))
    }

    /// Whether anything at file scope, or with linkage, has this name.
    pub fn has_global(&self, name: &[u8]) -> bool {
        self.declarations(name).any(Declaration::is_global)
    }

    pub fn has_prototype(&self, function: &[u8]) -> bool {
        self.spellings.get(function).is_some_and(|it| it.has_prototype)
    }

    /// The members of this name, in any structure or union.
    pub fn members(&self, name: &[u8]) -> impl Iterator<Item = &Declaration<'a>> + use<'_, 'a> {
        self.ids(name, |it| &it.members).map(|&id| &self.declarations[id])
    }

    pub fn tags(&self) -> &[TagMention<'a>] {
        &self.tags
    }

    /// The function that a declaration defines, if it does.
    pub fn definition_of<'u>(&'u self, declaration: &'u Declaration<'a>) -> Option<Definition<'u>> {
        Some(Definition {
            declaration,
            body: declaration.body.clone()?,
            parameter_list: declaration.parameter_list.clone()?,
            parameters: declaration.parameters.iter().map(|&id| &self.declarations[id]).collect(),
        })
    }

    /// The functions that the program defines here.
    pub fn definitions(&self) -> impl Iterator<Item = Definition<'_>> {
        let at_file_scope = self.own_declarations().filter(|each| each.scope == Scope::File);
        at_file_scope.filter_map(|each| self.definition_of(each))
    }

    /// Whether one of those is written in a way that C23 no longer has.
    pub fn has_old_definition(&self) -> bool {
        self.definitions().any(|it| {
            it.declaration.specifiers.is_empty() || (it.is_old_style() && !it.parameters.is_empty())
        })
    }

    /// The program's definition of a function.
    pub fn definition(&self, name: &[u8]) -> Option<Definition<'_>> {
        self.own_globals(name).find_map(|each| self.definition_of(each))
    }

    /// The program's definition of a function, if the linker sees it.
    pub fn exported_definition(&self, name: &[u8]) -> Option<Definition<'_>> {
        self.definition(name).filter(|_| !self.own_globals(name).any(|it| it.is(Storage::Static)))
    }

    /// Whether a function's last statement is a `return`.
    pub fn ends_with_return(&self, function: &Definition) -> bool {
        self.braces_after_return.binary_search(&function.closing_brace()).is_ok()
    }

    /// Every expression that is not in a system header. Each follows its operands.
    pub fn own_expressions(&self, test: impl Fn(Expression) -> bool) -> Vec<Expression<'_>> {
        let all = (0..self.nodes.len()).map(|id| Expression { unit: self, id });
        all.filter(|&each| test(each) && !each.is_hosts()).collect()
    }

    /// Each use of an identifier, whatever it refers to, in system headers too.
    pub fn references(&self, name: &[u8]) -> impl Iterator<Item = Expression<'_>> + use<'_, 'a> {
        self.ids(name, |it| &it.references).map(|&id| Expression { unit: self, id })
    }

    /// The program's uses of a name, where no inner declaration hides it.
    pub fn global_references(
        &self,
        name: &[u8],
    ) -> impl Iterator<Item = Expression<'_>> + use<'_, 'a> {
        self.references(name).filter(|each| each.is_global_name() && !each.is_hosts())
    }

    /// The uses of an identifier within a function's body, whatever they refer to.
    pub fn references_in(&self, function: &Definition, name: &[u8]) -> Vec<Expression<'_>> {
        let ids = self.ids(name, |it| &it.references).as_slice();
        let before = |end| ids.partition_point(|&id| self.nodes[id].key < end);
        let within = &ids[before(function.body.start)..before(function.body.end)];
        within.iter().map(|&id| Expression { unit: self, id }).collect()
    }

    /// The uses of one of a function's parameters.
    pub fn uses_of_parameter(
        &self,
        function: &Definition,
        parameter: &Declaration,
    ) -> Vec<Expression<'_>> {
        let mut uses = self.references_in(function, parameter.name);
        uses.retain(|each| each.declaration().is_some_and(|it| it.at == parameter.at));
        uses
    }

    /// The program's calls of the function of this name, and not of a pointer that has the name.
    pub fn calls(&self, name: &[u8]) -> impl Iterator<Item = Call<'_>> + use<'_, 'a> {
        let is_function = |it: &Expression| it.declaration().is_none_or(Declaration::is_function);
        self.global_references(name).filter(is_function).filter_map(Expression::call)
    }

    /// Each `.name` and `->name`.
    pub fn member_accesses(
        &self,
        name: &[u8],
    ) -> impl Iterator<Item = Expression<'_>> + use<'_, 'a> {
        self.ids(name, |it| &it.member_accesses).map(|&id| Expression { unit: self, id })
    }

    /// The start of the declaration or definition at file scope that holds a token.
    pub fn start_of_outermost(&self, at: usize) -> usize {
        let before = &self.outermost[..self.outermost.partition_point(|&start| start <= at)];
        before.last().copied().unwrap_or(0)
    }

    /// The start of the one that follows it.
    pub fn start_of_next_outermost(&self, at: usize) -> Option<usize> {
        self.outermost.get(self.outermost.partition_point(|&start| start <= at)).copied()
    }

    /// Whether an `inline` or a `restrict` is the keyword, and not a name.
    pub fn is_keyword(&self, at: usize) -> bool {
        self.keywords_of_c99.binary_search(&at).is_ok()
    }

    pub fn has_typeof_as_a_name(&self) -> bool {
        self.has_typeof_as_a_name
    }

    /// Whether anything that is declared, used or selected has this name.
    pub fn has_identifier(&self, name: &[u8]) -> bool {
        self.spellings.contains_key(name) || self.tags.iter().any(|tag| tag.name == name)
    }

    pub fn loops_with_declarations(&self) -> &[LoopWithDeclaration] {
        &self.loops_with_declarations
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What each use of `x` refers to, as the kind and scope of its declaration.
    fn resolved(text: &str) -> String {
        let code = Code::read(text.as_bytes(), "");
        let describe = |each: Expression| match each.declaration() {
            Some(it) => format!("{:?}/{:?}", it.kind, it.scope),
            None => "none".into(),
        };
        Unit::read(&code).references(b"x").map(describe).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn each_name_has_its_scope() {
        for (text, expected) in [
            ("int x; f(int x) { x; } g() { x; }", "Variable/Parameter Variable/File"),
            ("f(x) { x; } g(a, x) char *x; { x; }", "Variable/Parameter Variable/Parameter"),
            ("int f(int x); g() { x; }", "none"),
            ("int (*f(int a))(int x) { x; }", "none"),
            ("f() { { enum { x, y = x }; x; } x; }", "Enumerator/Block Enumerator/Block none"),
            ("struct s { enum { x } e; }; int a = x;", "Enumerator/File"),
            ("f() { for (int x = 0;;) if (a) b; else x; x; }", "Variable/Block none"),
            ("f() { x; int x = x; }", "none Variable/Block"),
            ("typedef int x; f() { x x; x * y; }", "Typedef/File Variable/Block"),
            ("f() { int x; { extern x(); x(); } }", "Function/Block"),
            ("f() <% int x<:1:>; x; %> g() { x; }", "Variable/Block none"),
            ("f() { ({ int x; x; }); @ x; }", "Variable/Block none"),
        ] {
            assert_eq!(resolved(text), expected, "{text}");
        }
    }

    #[test]
    fn members_labels_tags_and_attributes_are_no_references() {
        let text = "struct x { int x; } v __attribute__((x(1))) = { .x = 1 };
                    f() { x: v.x; goto x; g(&&x, __builtin_offsetof(struct x, x)); }";
        assert_eq!(resolved(text), "");
    }

    #[test]
    fn types_are_compared_through_their_names() {
        for (text, expected) in [
            ("typedef long int t; t x(t, char[]); signed long x(long, char *const p);", true),
            ("int (*x(void)); int *x();", true),
            ("int x(int); __typeof__(x) x;", true),
            ("int x(const char *); int x(char *);", false),
            ("int x(short); int x();", false),
            ("int x(char *, ...); int x();", false),
            ("unsigned x; int x;", false),
        ] {
            let code = Code::read(text.as_bytes(), "");
            let unit = Unit::read(&code);
            let types: Vec<&Type> = unit.declarations(b"x").map(|each| &each.ty).collect();
            assert_eq!(types[0].is_compatible_with(types[1]), expected, "{text}");
        }
    }

    #[test]
    fn no_nesting_exhausts_the_stack() {
        let read = || {
            for opening in
                ["(", "{", "*", "-", "a[", "if (a) ", "a = ", "struct {", "int a(", "(int)"]
            {
                for start in ["", "f() {", "int a = "] {
                    let text = [start, &opening.repeat(20_000), "x;"].concat();
                    assert!(
                        Unit::read(&Code::read(text.as_bytes(), "")).references(b"x").count() < 2
                    );
                }
            }
        };
        // As much as a program's main thread has.
        std::thread::Builder::new().stack_size(8 << 20).spawn(read).unwrap().join().unwrap();
    }
}
