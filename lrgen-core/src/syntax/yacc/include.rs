//! Follows `%include`s, and loads each file that they name once.
//!
//! Files are added in the order in which a reader would open them: a file, then all that its first
//! `%include` brings, then its second. So the main file's rules have the lowest offsets.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::{Directive, NodeKind, TokenKind, parse};
use crate::diagnostic::{Code, Span};
use crate::source::{FileRequest, Link, Loader, Sources};
use crate::syntax::limits::{self, MAX_NESTING};

/// Adds to `sources` every file that its main file includes, directly or not. A failure is kept in
/// `sources`, and is reported when the grammar is read.
pub fn load_includes(sources: &mut Sources, loader: &dyn Loader) {
    let main = sources.main_file();
    let (identity, span) = (loader.identity(Path::new(&main.path)), main.span);
    let mut walk = Walk {
        sources,
        loader,
        loaded: FxHashMap::from_iter([(identity, span)]),
        open: Vec::new(),
    };
    walk.follow(span);
}

struct Walk<'a> {
    sources: &'a mut Sources,
    loader: &'a dyn Loader,
    /// Each file so far, by its identity.
    loaded: FxHashMap<PathBuf, Span>,
    /// The files whose includes are being followed, outermost first.
    open: Vec<Span>,
}

impl Walk<'_> {
    fn follow(&mut self, file: Span) {
        self.open.push(file);
        for name in included_names(self.sources.text(), file) {
            let link = self.link(&self.sources.request(name));
            if let Link::Loaded(included) = link {
                self.follow(included);
            }
            self.sources.set_link(name, link);
        }
        self.open.pop();
    }

    fn link(&mut self, request: &FileRequest) -> Link {
        let identity = self.loader.identity(&request.path);
        if let Some(&file) = self.loaded.get(&identity) {
            return match self.open.iter().position(|&open| open == file) {
                Some(first) => self.cycle(first, request.span),
                None => Link::Repeated(file),
            };
        }
        if self.open.len() > MAX_NESTING {
            let mut error = limits::too_deep("this `%include`", request.span);
            error.helps = vec!["the limit is fixed: include it from an outer file".to_owned()];
            return Link::Failed(Box::new(error));
        }
        let link = self.sources.fetch(request, self.loader);
        if let Link::Loaded(file) = link {
            self.loaded.insert(identity, file);
        }
        link
    }

    /// The failure of the request at `span`, which is for the open file at index `first`.
    fn cycle(&self, first: usize, span: Span) -> Link {
        let path = |file: &Span| format!("`{}`", self.sources.file_at(file.start).path);
        let paths = Vec::from_iter(self.open[first..].iter().map(path));
        let message = format!("{} includes itself", paths[0]);
        let mut error = Code::IncludeCycle.error(message).label(span, "");
        if paths.len() > 1 {
            let others = paths[1..].join(", which includes ");
            error = error.note(format!("it includes {others}, which includes it here"));
        }
        Link::Failed(Box::new(error))
    }
}

/// The quoted name after each `%include` of a file.
fn included_names(text: &str, file: Span) -> Vec<Span> {
    if !may_include(&text[file.range()]) {
        return Vec::new();
    }
    let tree = parse(text, file).tree;
    let items = tree
        .root()
        .children()
        .flat_map(|section| section.children());
    let includes = items.filter(|item| {
        let first = item.tokens().first().map(|token| token.kind);
        first == Some(TokenKind::Directive(Directive::Include))
    });
    let names = includes.filter_map(|include| include.child(NodeKind::Value));
    names.map(|name| name.span()).collect()
}

/// A quick test, which spares most grammars a second parse. Old files write `\` for `%`.
fn may_include(text: &str) -> bool {
    let mut signs = text.match_indices('%').chain(text.match_indices('\\'));
    signs.any(|(at, _)| {
        let word = text.get(at + 1..at + "%include".len());
        word.is_some_and(|word| word.eq_ignore_ascii_case("include"))
    })
}
