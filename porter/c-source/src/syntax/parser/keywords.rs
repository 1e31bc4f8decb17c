//! The keywords of ISO C, GCC and Clang, by their part in the grammar.

use crate::lexer::Token;
use crate::syntax::Storage;

#[derive(Clone, Copy, PartialEq)]
pub enum Keyword {
    Storage(Storage),
    Const,
    Inline,
    /// Any other word that may stand among the specifiers, and names no type.
    Qualifier,
    /// `int`, `unsigned` and their like.
    BasicType,
    /// `struct`, `union` or `enum`.
    Tag,
    Typeof,
    Atomic,
    /// It has an operand in parentheses, and declares nothing.
    Attribute,
    Asm,
    Extension,
    /// An operator that takes an expression or a type.
    Sizeof,
    StaticAssert,
    Statement,
}

impl Keyword {
    pub fn spelled(token: Token) -> Option<Self> {
        Some(match token {
            b"extern" => Self::Storage(Storage::Extern),
            b"static" => Self::Storage(Storage::Static),
            b"typedef" => Self::Storage(Storage::Typedef),
            b"register" => Self::Storage(Storage::Register),
            b"auto" => Self::Storage(Storage::Auto),
            b"const" | b"__const" | b"__const__" => Self::Const,
            b"inline" | b"__inline" | b"__inline__" => Self::Inline,
            b"volatile" | b"__volatile" | b"__volatile__" => Self::Qualifier,
            b"restrict" | b"__restrict" | b"__restrict__" => Self::Qualifier,
            b"_Noreturn" | b"_Nonnull" | b"_Nullable" | b"_Null_unspecified" => Self::Qualifier,
            b"__thread" | b"_Thread_local" | b"thread_local" | b"constexpr" => Self::Qualifier,
            b"void" | b"char" | b"short" | b"int" | b"long" => Self::BasicType,
            b"float" | b"double" | b"_Complex" | b"__complex__" => Self::BasicType,
            b"signed" | b"__signed" | b"__signed__" | b"unsigned" => Self::BasicType,
            b"_Bool" | b"bool" | b"__int128" | b"__auto_type" => Self::BasicType,
            b"struct" | b"union" | b"enum" => Self::Tag,
            b"typeof" | b"typeof_unqual" | b"__typeof" | b"__typeof__" => Self::Typeof,
            b"_Atomic" => Self::Atomic,
            b"__attribute__" | b"__attribute" | b"__declspec" => Self::Attribute,
            b"_Alignas" | b"alignas" => Self::Attribute,
            b"asm" | b"__asm" | b"__asm__" => Self::Asm,
            b"__extension__" => Self::Extension,
            b"sizeof" | b"_Alignof" | b"alignof" | b"__alignof" | b"__alignof__" => Self::Sizeof,
            b"__real__" | b"__imag__" => Self::Sizeof,
            b"_Static_assert" | b"static_assert" => Self::StaticAssert,
            b"if" | b"else" | b"for" | b"while" | b"do" | b"switch" => Self::Statement,
            b"case" | b"default" | b"return" | b"goto" | b"break" | b"continue" => Self::Statement,
            b"__label__" => Self::Statement,
            _ => return None,
        })
    }

    /// Whether the name of a type may start with it.
    pub fn starts_type(self) -> bool {
        matches!(
            self,
            Self::Const
                | Self::Qualifier
                | Self::BasicType
                | Self::Tag
                | Self::Typeof
                | Self::Atomic
        )
    }
}

/// Whether the compiler may have this type with no `typedef`.
pub fn is_built_in_type(name: Token) -> bool {
    matches!(name, b"__builtin_va_list" | b"__int128_t" | b"__uint128_t" | b"__float128")
        || name.starts_with(b"_Float")
        || name.starts_with(b"_Decimal")
}
