//! The README and the manual, and their fenced blocks.

use crate::{Workdir, repository};

/// A fenced block.
pub struct Block {
    /// The page's path in the repository.
    pub page: String,
    /// The line of its opening fence.
    pub line: usize,
    /// What follows that fence.
    pub language: String,
    /// What stands between the fences.
    pub text: String,
}

/// The path in the repository and the text of each page.
pub fn manual_pages() -> Vec<(String, String)> {
    let root = Workdir::at(repository().to_owned());
    let names = Workdir::at(root.path("docs")).names().into_iter();
    let pages = names
        .filter(|name| name.ends_with(".md"))
        .map(|name| format!("docs/{name}"));
    let pages = pages.chain(["README.md".to_owned()]);
    pages.map(|page| (page.clone(), root.read(&page))).collect()
}

/// Every block, page by page.
pub fn manual_blocks() -> Vec<Block> {
    let mut blocks = Vec::new();
    for (page, markdown) in manual_pages() {
        let mut lines = markdown.lines().zip(1..);
        while let Some((language, line)) = lines.find_map(|(text, line)| Some((fence(text)?, line)))
        {
            let inside = lines.by_ref().take_while(|(text, _)| fence(text).is_none());
            blocks.push(Block {
                page: page.clone(),
                line,
                language: language.to_owned(),
                text: inside.flat_map(|(text, _)| [text, "\n"]).collect(),
            });
        }
    }
    blocks
}

fn fence(line: &str) -> Option<&str> {
    line.trim_start().strip_prefix("```")
}

impl Block {
    /// `docs/page.md:12`.
    pub fn place(&self) -> String {
        format!("{}:{}", self.page, self.line)
    }
}
