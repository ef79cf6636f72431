//! Why a parse failed.

use core::any::Any;
use core::fmt::{self, Debug, Display};

#[cfg(feature = "repair")]
use super::edit::{Repair, with_repairs};
use super::excerpt::excerpt;
use super::heap::{Box, String, ToString, Vec, format};
use super::location::{Location, Locator};
use super::message::message;
use super::scanner_error::ScannerError;
use super::span::Span;

/// What `?` in an action converts to, unless `%define api.error.type` names another type.
pub type BoxError = Box<dyn core::error::Error + Send + Sync>;

/// What `source()` returns.
pub type Cause<'a> = Option<&'a (dyn core::error::Error + 'static)>;

/// Gives the source of a failure. Only generated code knows whether an `E` can have one.
pub(super) type FindCause<E> = fn(&E) -> Cause<'_>;

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot come next.
    UnexpectedToken,
    /// The input is right so far, but unfinished.
    UnexpectedEnd,
    /// Text that is no token.
    BadText,
    /// An action failed, or gave up.
    Action,
    /// The input nests deeper than the parser's stack may grow, or has more readings than a GLR parser
    /// may keep.
    TooDeep,
    /// The reader of `parse_reader` failed. The error's `source()` is the `std::io::Error`.
    Io,
    /// A GLR parser has found two readings, and neither `%dprec` nor `%merge` settles them.
    Ambiguous,
}

/// Why a parse failed, and where. `E` is what actions fail with.
///
/// It prints as `3:14: unexpected ")", expected number, name or "("`. If the parser took tokens
/// rather than text, it prints the span in place of the line and column until [`locate`](Self::locate) is called.
///
/// If an action or a scanner failed, the message is that failure's own, and `source()` goes on with
/// what caused the failure. So a chain of causes says nothing twice. The error is `Clone` if `E` is.
///
/// ```
/// # mod sum { include!("../doctests/sum.rs"); }
/// use lrgen_runtime::ErrorKind;
///
/// let error = sum::parse("1 + + 2").unwrap_err();
/// assert_eq!(error.to_string(), r#"1:5: unexpected "+", expected number"#);
/// assert_eq!((error.kind(), error.span().range()), (ErrorKind::UnexpectedToken, 4..5));
/// assert!(error.expected().eq(["number"]));
///
/// let error = sum::parse("1 + 999").unwrap_err();
/// assert!(error.action_error().unwrap().is::<std::num::ParseIntError>());
/// ```
#[cfg_attr(target_has_atomic = "ptr", derive(Clone))]
pub struct Error<E = BoxError> {
    pub(super) details: Box<Details>,
    failure: Option<Box<Failure<E>>>,
}

/// What an action failed with.
#[derive(Clone)]
struct Failure<E> {
    value: E,
    find_cause: FindCause<E>,
}

/// The part of an error that does not depend on the grammar's types.
#[cfg_attr(target_has_atomic = "ptr", derive(Clone))]
pub(super) struct Details {
    kind: ErrorKind,
    span: Span,
    /// The message without the expected tokens. It is empty if an action failed with an error of its
    /// own, which then gives the message.
    summary: String,
    location: Option<Location>,
    /// Where text that began as a token goes wrong, if that is not at the end of a line.
    pub(super) dead_end: Option<Place>,
    /// The token that is left unclosed.
    pub(super) opener: Option<Place>,
    /// What the message says was expected. `None` until that is decided.
    pub(super) listed: Option<Vec<&'static str>>,
    pub(super) hint: Option<&'static str>,
    pub(super) found: Option<&'static str>,
    pub(super) expected: Vec<&'static str>,
    pub(super) scanner_error: Option<ScannerError>,
    #[cfg(feature = "repair")]
    pub(super) repairs: Vec<Repair>,
}

/// A second place that an error speaks of.
#[derive(Clone, Copy)]
pub(super) struct Place {
    span: Span,
    location: Option<Location>,
}

impl Place {
    pub(super) fn new(span: Span) -> Self {
        Self {
            span,
            location: None,
        }
    }

    fn location_in(self, text: &str) -> Location {
        self.location
            .unwrap_or_else(|| Location::of(text, self.span.start))
    }
}

impl<E> Error<E> {
    #[cold]
    pub(super) fn new(kind: ErrorKind, span: Span, summary: String) -> Self {
        let (location, found, expected, scanner_error) = (None, None, Vec::new(), None);
        Self {
            details: Box::new(Details {
                kind,
                span,
                summary,
                location,
                dead_end: None,
                opener: None,
                listed: None,
                hint: None,
                found,
                expected,
                scanner_error,
                #[cfg(feature = "repair")]
                repairs: Vec::new(),
            }),
            failure: None,
        }
    }

    #[cold]
    pub(super) fn with_failure(value: E, find_cause: FindCause<E>, span: Span) -> Self {
        Self {
            failure: Some(Box::new(Failure { value, find_cause })),
            ..Self::new(ErrorKind::Action, span, String::new())
        }
    }

    /// As [`with_failure`](Self::with_failure), where nothing is known of the failure's cause.
    #[cold]
    pub(super) fn of_action(failure: E, span: Span) -> Self {
        Self::with_failure(failure, |_| None, span)
    }

    /// Wraps an outside scanner's error. `F` need not be `Display`, because `logos` fails with `()`.
    #[cold]
    pub(super) fn of_scanner<F: Debug + Send + Sync + 'static>(fault: F, span: Span) -> Self {
        let mut error = Self::new(ErrorKind::BadText, span, describe_fault(&fault, &fault));
        error.details.scanner_error = Some(ScannerError::new(fault));
        error
    }

    /// The error for a reader that failed where `span` is.
    pub(super) fn of_reader(failure: BoxError, span: Span) -> Self {
        let summary = format!("cannot read the input: {failure}");
        let mut error = Self::new(ErrorKind::Io, span, summary);
        error.details.scanner_error = Some(ScannerError::new(failure));
        error
    }

    /// Whether it carries an error value from the user's action or scanner. Such an error is always
    /// reported, even while recovery keeps quiet about syntax errors.
    pub(super) fn holds_user_value(&self) -> bool {
        self.failure.is_some()
            || (self.details.scanner_error.is_some() && self.scanner_error::<()>().is_none())
    }

    /// A copy without the user's error value, which need not be `Clone`.
    pub(super) fn clone_without_value(&self) -> Self {
        let summary = match self.failure {
            Some(_) => "an action failed",
            None => &self.details.summary,
        };
        let mut clone = Self::new(self.kind(), self.span(), summary.to_string());
        let (to, from) = (&mut clone.details, &self.details);
        (to.location, to.found, to.hint) = (from.location, from.found, from.hint);
        (to.dead_end, to.opener) = (from.dead_end, from.opener);
        (to.expected, to.listed) = (from.expected.clone(), from.listed.clone());
        clone
    }

    /// What kind of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.details.kind
    }

    /// The token or text at fault, or the rule whose action failed.
    pub fn span(&self) -> Span {
        self.details.span
    }

    /// The line and column where the span starts, if the parser saw the text.
    pub fn location(&self) -> Option<Location> {
        self.details.location
    }

    /// Finds the line and column in `text`, for a parser that was given only tokens.
    #[must_use]
    pub fn locate(mut self, text: &str) -> Self {
        self.details
            .locate(|offset| Some(Location::of(text, offset)));
        self
    }

    /// As [`locate`](Self::locate) for each of `errors`, in one pass over `text`.
    pub fn locate_all(errors: &mut [Self], text: &str) {
        let mut locator = Locator::new();
        for error in errors {
            error
                .details
                .locate(|offset| Some(locator.locate(text.as_bytes(), offset)));
        }
    }

    /// The display name of the token that could not come next.
    pub fn found(&self) -> Option<&'static str> {
        self.details.found
    }

    /// The display names of exactly the tokens that could have come next, in the grammar's order,
    /// with the end of input last. Empty if the error is not about the syntax.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = &'static str> + Clone + '_ {
        self.details.expected.iter().copied()
    }

    /// The bracket or keyword that the error leaves unclosed, or the text that opened a scanner's mode.
    pub fn opened_at(&self) -> Option<Span> {
        self.details.opener.map(|opener| opener.span)
    }

    /// The text of the grammar's `%hint` for this situation. The message ends in it too.
    pub fn hint(&self) -> Option<&'static str> {
        self.details.hint
    }

    /// What the action failed with.
    pub fn action_error(&self) -> Option<&E> {
        self.failure.as_ref().map(|failure| &failure.value)
    }

    /// What the action failed with, by value.
    pub fn into_action_error(self) -> Option<E> {
        self.failure.map(|failure| failure.value)
    }

    /// What an outside scanner failed with, if that is an `F`.
    pub fn scanner_error<F: Any>(&self) -> Option<&F> {
        self.details.scanner_error.as_ref()?.downcast_ref()
    }

    /// The cheapest repairs, if the grammar has `%define parse.repair` and the parse went on. The
    /// first was applied. Of repairs that leave the parser in the same state, only one is listed.
    #[cfg(feature = "repair")]
    pub fn repairs(&self) -> &[Repair] {
        &self.details.repairs
    }
}

impl<E: Display> Error<E> {
    /// The message without its place, for a diagnostics library that shows the place itself.
    pub fn message(&self) -> String {
        self.action_error()
            .map_or_else(|| self.details.message(), ToString::to_string)
    }

    /// The message, and under it the line of `text` with carets at the span. A second line
    /// shows what is left unclosed, if anything is.
    ///
    /// ```text
    /// 1:5: unexpected ")", expected number or "("
    /// 1 | 2 * ) + 1
    ///   |     ^
    /// ```
    pub fn render(&self, text: &str) -> String {
        let details = &self.details;
        let show = |place: Place, words: &str| {
            let location = place.location_in(text);
            format!(
                "{location}: {words}\n{}",
                excerpt(text, place.span, location.line)
            )
        };
        let first = show(details.blamed(), &self.message());
        match (
            details.dead_end,
            details.opener.filter(|it| it.span != details.span),
        ) {
            (Some(_), _) => format!("{first}\n{}", show(details.place(), "it starts here")),
            (_, Some(opener)) => format!("{first}\n{}", show(opener, "this is still open")),
            (None, None) => first,
        }
    }
}

impl Details {
    /// Finds the line and column of each of its places.
    pub(super) fn locate(&mut self, mut location_of: impl FnMut(usize) -> Option<Location>) {
        self.location = location_of(self.span.start);
        for place in self.dead_end.iter_mut().chain(&mut self.opener) {
            place.location = location_of(place.span.start);
        }
    }

    fn place(&self) -> Place {
        let (span, location) = (self.span, self.location);
        Place { span, location }
    }

    /// The place that the message is about.
    fn blamed(&self) -> Place {
        self.dead_end.unwrap_or_else(|| self.place())
    }

    fn message(&self) -> String {
        let message = message(
            &self.summary,
            self.listed.as_deref().unwrap_or_default(),
            self.hint,
        );
        #[cfg(feature = "repair")]
        let message = with_repairs(message, &self.repairs);
        message
    }
}

/// The message for an outside scanner's error: its own text if it has a type that is known to hold
/// one, and else its `Debug` form. Both arguments are the same value.
fn describe_fault(fault: &dyn Any, debug: &dyn Debug) -> String {
    (fault.is::<()>().then(|| "invalid text".to_string()))
        .or_else(|| fault.downcast_ref::<&str>().map(ToString::to_string))
        .or_else(|| fault.downcast_ref::<String>().cloned())
        .or_else(|| fault.downcast_ref::<BoxError>().map(ToString::to_string))
        .unwrap_or_else(|| format!("invalid text ({debug:?})"))
}

impl<E: Display> Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Place { span, location } = self.details.blamed();
        match location {
            Some(location) => write!(f, "{location}: {}", self.message()),
            None => write!(f, "{span:?}: {}", self.message()),
        }
    }
}

impl<E: Debug> Debug for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Error");
        fields
            .field("kind", &self.kind())
            .field("span", &self.span());
        match self.action_error() {
            Some(failure) => fields.field("action_error", failure),
            None => fields.field("message", &self.details.message()),
        };
        fields.finish()
    }
}

/// Errors are equal if they expect the same tokens and `Debug` prints them alike. So a test can
/// compare results whatever actions fail with, [`BoxError`] included.
impl<E: Debug> PartialEq for Error<E> {
    fn eq(&self, other: &Self) -> bool {
        self.expected().eq(other.expected()) && format!("{self:?}") == format!("{other:?}")
    }
}

impl<E: Debug + Display> core::error::Error for Error<E> {
    fn source(&self) -> Cause<'_> {
        match &self.failure {
            Some(failure) => (failure.find_cause)(&failure.value),
            None if self.kind() == ErrorKind::Io => Some(&**self.scanner_error::<BoxError>()?),
            None => self.scanner_error::<BoxError>()?.source(),
        }
    }
}
