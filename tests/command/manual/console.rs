//! Runs the `console` blocks of each page in one shell, as a reader who follows the page would.

use std::ops::Range;
use std::{env, fs, thread};

use super::output::{fits, rewritten};
use super::page::{Page, ROOT};
use crate::environment;
use crate::user::User;

/// The languages of blocks that hold what a person writes.
const SOURCE_LANGUAGES: [&str; 8] = ["sh", "c", "cmake", "diff", "glsl", "rust", "toml", "yaml"];
const SIGNS_OF_OUTPUT: [&str; 4] = ["$ ", "error[", "warning[", "viewfinder: "];
const SEPARATOR: char = '\x1e';

const SET_UP: &str = r#"
    exec 2>&1
    export HOME="$PWD" XDG_DATA_HOME="$PWD/.local/share"
    layers="$XDG_DATA_HOME/vulkan/explicit_layer.d"
    mkdir -p app "$layers" && cd app && cp -R "$ROOT/examples" .
    viewfinder manifest "$LIBRARY" > "$layers/VkLayer_viewfinder.json"
    cc -g examples/faulty_views.c -o faulty_views -lvulkan
"#;

struct Step {
    line: usize,
    command: String,
    /// The lines of the page that show its output.
    shown: Range<usize>,
}

fn steps(page: &Page) -> Vec<Step> {
    let unseen = |line, command| Step { line, command, shown: line..line };
    let hidden = page.prose().filter_map(|(at, line)| Some((at, line.strip_prefix("<!-- $ ")?.strip_suffix("-->")?)));
    let mut steps: Vec<_> = hidden.map(|(at, command)| unseen(at, command.into())).collect();
    for block in page.blocks() {
        if let Some(name) = block.file {
            let text = page.lines[block.body.clone()].join("\n");
            steps.push(unseen(block.body.start, format!("cat > {name} <<'END OF FILE'\n{text}\nEND OF FILE")));
        } else if block.language == "console" {
            for at in block.body {
                let line = &page.lines[at];
                match (line.strip_prefix("$ "), steps.last_mut().filter(|step| step.shown.end == at)) {
                    (Some(command), _) => steps.push(Step { line: at, command: command.into(), shown: at + 1..at + 1 }),
                    (None, Some(step)) if step.command.ends_with('\\') => {
                        step.command += &format!("\n{line}");
                        step.shown = at + 1..at + 1;
                    }
                    (None, Some(step)) => step.shown.end += 1,
                    (None, None) => panic!("{}: a console block starts with `$ ` and a command", page.place(at)),
                }
            }
        }
    }
    steps.sort_by_key(|step| step.line);
    steps
}

/// Replaces what tells one machine from another.
fn as_on_any_machine(output: &str, user: &User) -> String {
    let (home, library) = (user.path(""), environment::layer_library());
    let output = output
        .replace(home.to_str().unwrap().trim_end_matches('/'), "/home/me")
        .replace(library.to_str().unwrap(), "/home/me/.local/lib/viewfinder/libVkLayer_viewfinder.so");
    let mut parts = output.split("llvmpipe (");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| text + "llvmpipe (LLVM 15.0.6, 256 bits" + &part[part.find(')').unwrap_or(0)..])
}

/// The lines that each step printed.
fn run(steps: &[Step]) -> Vec<Vec<String>> {
    // `echo $?` on a page is about the command before it, not about the separator.
    let separate = format!("\nstatus=$?; printf '{SEPARATOR}'; (exit $status)\n");
    let script = steps.iter().fold(SET_UP.to_owned(), |script, step| script + &separate + &step.command);
    let user = User::new();
    let output = user.shell(&script).env("ROOT", ROOT).output().unwrap();
    let output = as_on_any_machine(&String::from_utf8(output.stdout).unwrap(), &user);
    let outputs: Vec<_> = output.split(SEPARATOR).collect();
    assert!(outputs[0].is_empty() && outputs.len() == steps.len() + 1, "the shell failed:\n{script}\n{output}");
    let is_ours = |line: &&str| !line.starts_with("WARNING: lavapipe is not a conformant");
    outputs[1..].iter().map(|output| output.lines().filter(is_ours).map(String::from).collect()).collect()
}

/// Gives the page the real output, and says where it had another.
fn correct(page: &mut Page) -> Vec<String> {
    let (steps, mut faults) = (steps(page), Vec::new());
    if steps.is_empty() {
        return faults;
    }
    // From the end, so that the earlier steps keep their lines.
    for (step, real) in steps.iter().zip(run(&steps)).rev() {
        let shown = &page.lines[step.shown.clone()];
        if !fits(shown, &real) {
            let fault = format!("{}: $ {}\n{}\n", page.place(step.line), step.command, real.join("\n"));
            assert!(step.shown.start > step.line, "a hidden command has to be silent:\n{fault}");
            faults.insert(0, fault);
            let lines = rewritten(shown, &real);
            page.lines.splice(step.shown.clone(), lines);
        }
    }
    faults
}

fn unchecked_blocks(page: &Page) -> Vec<String> {
    let is_output = |line: &String| SIGNS_OF_OUTPUT.iter().any(|sign| line.trim_start().starts_with(sign));
    let unchecked = page.blocks().into_iter().filter(|block| {
        let is_input = block.file.is_some() || SOURCE_LANGUAGES.contains(&block.language);
        block.language != "console" && (!is_input || page.lines[block.body.clone()].iter().any(is_output))
    });
    unchecked.map(|block| page.place(block.body.start)).collect()
}

#[test]
fn the_output_shown_is_real() {
    let check = |mut page: Page| {
        let faults = correct(&mut page);
        if !faults.is_empty() && env::var_os("VIEWFINDER_REGENERATE").is_some() {
            fs::write(&page.path, page.lines.join("\n") + "\n").unwrap();
            return Vec::new();
        }
        faults
    };
    let checks: Vec<_> = Page::all().into_iter().map(|page| thread::spawn(move || check(page))).collect();
    let faults: Vec<_> = checks.into_iter().flat_map(|check| check.join().unwrap()).collect();
    assert!(
        faults.is_empty(),
        "these commands print something else than their page shows:\n\n{}\n\
         To rewrite the pages, run VIEWFINDER_REGENERATE=1 cargo test --test command manual",
        faults.join("\n")
    );
}

#[test]
fn no_output_goes_unchecked() {
    let unchecked: Vec<_> = Page::all().iter().flat_map(unchecked_blocks).collect();
    assert!(unchecked.is_empty(), "make these console blocks, as docs/contributing/testing.md says: {unchecked:#?}");
}

#[test]
fn wrong_and_unchecked_output_is_noticed() {
    let text = "```ini file=a\none\n```\n<!-- $ cp a b -->\n```console\n$ cat \\\n  b; false\none\n$ echo $?\n0\n```\n\
        ```text\nanything\n```\n```sh\nerror[VUID]\n```";
    let mut page = Page::new("new.md", text);
    assert_eq!(unchecked_blocks(&page), ["new.md:13", "new.md:16"]);
    assert_eq!(correct(&mut page), ["new.md:9: $ echo $?\n1\n"]);
    assert_eq!(page.lines.join("\n"), text.replace("\n0\n", "\n1\n"));
}
