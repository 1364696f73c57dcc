//! Links between pages, and the pages that code names.

use std::path::Path;
use std::process::Command;

use super::page::{Page, ROOT};

/// The anchor that GitHub gives a heading.
fn anchor(heading: &str) -> String {
    let title = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    title.chars().filter(|&letter| letter.is_alphanumeric() || "-_".contains(letter)).collect()
}

fn resolves(page: &Page, link: &str) -> bool {
    let has = |page: &Page, name| page.prose().any(|(_, line)| line.starts_with('#') && anchor(line) == name);
    let beside = |file| page.path.with_file_name(file);
    match link.split_once('#') {
        None => beside(link).exists(),
        Some(("", name)) => has(page, name),
        Some((file, name)) => beside(file).is_file() && has(&Page::read(beside(file)), name),
    }
}

fn broken_links(page: &Page) -> Vec<String> {
    let links = page
        .prose()
        .flat_map(|(at, line)| line.split("](").skip(1).filter_map(move |rest| Some((at, rest.split_once(')')?.0))));
    let broken = links.filter(|(_, link)| !link.contains("://") && !resolves(page, link));
    broken.map(|(at, link)| format!("{}: {link}", page.place(at))).collect()
}

#[test]
fn links_and_anchors_resolve() {
    let broken: Vec<_> = Page::all().iter().flat_map(broken_links).collect();
    assert!(broken.is_empty(), "these lead nowhere:\n{}", broken.join("\n"));
}

#[test]
fn a_missing_page_or_heading_is_noticed() {
    let text = "# The `top`\n[a](#the-top) [b](README.md#viewfinder) [c](#end)\n[d](gone.md) [e](README.md#gone)";
    let broken = broken_links(&Page::new(Path::new(ROOT).join("new.md"), text));
    assert_eq!(broken, ["new.md:2: #end", "new.md:3: gone.md", "new.md:3: README.md#gone"]);
}

#[test]
fn the_pages_that_code_names_exist() {
    let mut grep = Command::new("grep");
    grep.args(["-rIoE", r"docs/[a-z/-]+\.md", "src", "tests", "benches", "examples", "scripts"]).current_dir(ROOT);
    let mentions = String::from_utf8(grep.output().unwrap().stdout).unwrap();
    assert!(!mentions.is_empty());
    for mention in mentions.lines() {
        assert!(Path::new(ROOT).join(mention.rsplit(':').next().unwrap()).exists(), "{mention} is missing");
    }
}
