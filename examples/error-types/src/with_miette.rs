//! `miette`, which draws the error's place itself.

lrgen_runtime::include_parser!(miette_port);

/// A parser's error, with what miette needs to draw it.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
struct Located(miette_port::Error);

impl miette::Diagnostic for Located {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = miette::LabeledSpan> + '_>> {
        let label = miette::LabeledSpan::underline(self.0.span().range());
        Some(Box::new(std::iter::once(label)))
    }
}

/// Reads a port.
pub fn port(text: &str) -> miette::Result<u16> {
    let report = |error| miette::Report::new(Located(error)).with_source_code(text.to_owned());
    miette_port::parse(text).map_err(report)
}
