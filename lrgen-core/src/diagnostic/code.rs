//! Every kind of diagnostic. Programs see a kind by its name, so a released name never changes.

use super::Diagnostic;

macro_rules! codes {
    ($($variant:ident = $name:literal,)*) => {
        /// A kind of diagnostic. Some kinds are errors in one case and warnings in another.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code {
            $(#[doc = $name] $variant,)*
        }

        impl Code {
            /// The value of [`Diagnostic::code`].
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

codes! {
    AcceptType = "accept-type",
    AmbiguousReference = "ambiguous-reference",
    ArgumentCount = "argument-count",
    AmbiguousInput = "ambiguous-input",
    BadEncoding = "bad-encoding",
    BadEscape = "bad-escape",
    BadFallback = "bad-fallback",
    BadHint = "bad-hint",
    BadInsert = "bad-insert",
    BadPattern = "bad-pattern",
    BadPredicate = "bad-predicate",
    BadReference = "bad-reference",
    BinaryFile = "binary-file",
    Conflict = "conflict",
    DuplicateAlias = "duplicate-alias",
    DuplicateParameter = "duplicate-parameter",
    EmptyFile = "empty-file",
    EmptyLanguage = "empty-language",
    EmptyMatch = "empty-match",
    EmptyRepetition = "empty-repetition",
    ExpansionLimit = "expansion-limit",
    ExpectedConflict = "expected-conflict",
    ExpectedNonterminal = "expected-nonterminal",
    ExpectedToken = "expected-token",
    FallbackType = "fallback-type",
    FieldName = "field-name",
    ForeignActions = "foreign-actions",
    ForestLimit = "forest-limit",
    GroupTypes = "group-types",
    IdleAction = "idle-action",
    IdleInsert = "idle-insert",
    IdleLabel = "idle-label",
    IgnoredModeSwitch = "ignored-mode-switch",
    IncludeCycle = "include-cycle",
    InferredType = "inferred-type",
    InlinedOperand = "inlined-operand",
    InputLimit = "input-limit",
    InvalidDefine = "invalid-define",
    InvalidPattern = "invalid-pattern",
    LabelAndType = "label-and-type",
    LabelFields = "label-fields",
    LexicalError = "lexical-error",
    Ll1Conflict = "ll1-conflict",
    LongCharacter = "long-character",
    LostNodes = "lost-nodes",
    MergingChangesLanguage = "merging-changes-language",
    MisplacedLabel = "misplaced-label",
    MisplacedPreference = "misplaced-preference",
    MissingColon = "missing-colon",
    MissingLabel = "missing-label",
    MissingMarker = "missing-marker",
    MissingType = "missing-type",
    MissingValue = "missing-value",
    NameClash = "name-clash",
    NestingLimit = "nesting-limit",
    NoResult = "no-result",
    NoRules = "no-rules",
    NoScanner = "no-scanner",
    NoSentence = "no-sentence",
    OpaqueField = "opaque-field",
    OutsideReference = "outside-reference",
    PassThrough = "pass-through",
    PatternAction = "pattern-action",
    QuotedPattern = "quoted-pattern",
    RawString = "raw-string",
    RecursiveFragment = "recursive-fragment",
    RecursiveInline = "recursive-inline",
    Redeclared = "redeclared",
    ReductionLoop = "reduction-loop",
    RepairWithErrorRule = "repair-with-error-rule",
    RepairWithGlr = "repair-with-glr",
    ReturnedError = "returned-error",
    RuleForToken = "rule-for-token",
    RustSyntax = "rust-syntax",
    ScannerFeature = "scanner-feature",
    ScannerStateLimit = "scanner-state-limit",
    ShadowedExport = "shadowed-export",
    ShadowedToken = "shadowed-token",
    SizeLimit = "size-limit",
    StaleOutput = "stale-output",
    StateLimit = "state-limit",
    StepLimit = "step-limit",
    StrayCharacter = "stray-character",
    StrayComma = "stray-comma",
    Syntax = "syntax",
    SyntaxError = "syntax-error",
    TokenWithoutPattern = "token-without-pattern",
    TypeLimit = "type-limit",
    Unclosed = "unclosed",
    UndeclaredPrecedence = "undeclared-precedence",
    UndefinedMode = "undefined-mode",
    UndefinedSymbol = "undefined-symbol",
    UnknownDefine = "unknown-define",
    UnknownDirective = "unknown-directive",
    UnknownFragment = "unknown-fragment",
    UnknownToken = "unknown-token",
    UnquotedOperator = "unquoted-operator",
    UnreachableRule = "unreachable-rule",
    UnreadableFile = "unreadable-file",
    UnsupportedDirective = "unsupported-directive",
    UnusedToken = "unused-token",
    UselessNonterminal = "useless-nonterminal",
    UselessPrecedence = "useless-precedence",
    UselessRule = "useless-rule",
    ValueUsedTwice = "value-used-twice",
}

impl Code {
    /// An error of this kind, with no place yet.
    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.name(), message)
    }

    /// A warning of this kind, with no place yet. [`crate::warnings::ALL`] must list the kind.
    pub fn warning(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(self.name(), message)
    }
}
