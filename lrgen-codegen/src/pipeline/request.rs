//! The choices that are made before a grammar is read.

use lrgen_core::check::Options;
use lrgen_core::grammar::Method;
use lrgen_core::source::Setting;
use lrgen_core::warnings::Policy;

use crate::Actions;
use crate::header::shell_word;

/// The options of `lrgen generate`.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// `--lr`.
    pub method: Option<Method>,
    /// `--actions`.
    pub actions: Actions,
    /// `--standalone`.
    pub standalone: bool,
    /// Whether the file is for `include_parser!`. Only a build script asks for that.
    pub is_included: bool,
    /// `-D` and `-F`.
    pub settings: Vec<Setting>,
    /// How the table is judged.
    pub judgement: Options,
    /// `--allow` and `--deny`.
    pub warnings: Policy,
}

impl Request {
    /// The flags that ask the command line for the same.
    pub(crate) fn flags(&self) -> String {
        let flags = [
            self.method.map(|method| format!(" --lr {method}")),
            (self.actions != Actions::Rust).then(|| format!(" --actions {}", self.actions)),
            self.standalone.then(|| " --standalone".to_owned()),
            self.judgement
                .allow_conflicts
                .then(|| " --allow-conflicts".to_owned()),
        ];
        let settings = self.settings.iter().map(|setting| {
            let letter = if setting.is_forced { 'F' } else { 'D' };
            format!(" -{letter} {}", shell_word(&setting.text))
        });
        flags.into_iter().flatten().chain(settings).collect()
    }
}
