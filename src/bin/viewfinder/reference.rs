//! Shell completions and man pages, both made from the definitions of the arguments.

use std::fs;
use std::path::Path;

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use crate::{Arguments, Outcome, Status, shown};

/// Without the hidden subcommands, which the shells would offer.
fn public_command() -> Command {
    let all = Arguments::command();
    let public = all.get_subcommands().filter(|action| !action.is_hide_set()).cloned();
    let about = all.get_about().cloned().unwrap_or_default();
    Command::new("viewfinder")
        .version(env!("CARGO_PKG_VERSION"))
        .about(about)
        .subcommand_required(true)
        .subcommands(public)
}

pub fn completions(shell: Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut public_command(), "viewfinder", &mut script);
    String::from_utf8_lossy(&script).into()
}

fn write_man_page(command: &Command, folder: &Path) -> Outcome<()> {
    let title = command.get_display_name().unwrap_or(command.get_name()).to_uppercase();
    // A date would make two builds differ, and without any the title line's later fields would move up.
    let page = Man::new(command.clone()).title(title).date(" ").manual("Viewfinder manual");
    let page = page.source(concat!("Viewfinder ", env!("CARGO_PKG_VERSION")));
    let (path, mut text) = (folder.join(page.get_filename()), Vec::new());
    let written = page.render(&mut text).and_then(|()| {
        let text = String::from_utf8_lossy(&text).replace(".SH EXTRA", ".SH NOTES");
        fs::write(
            &path,
            text + ".SH \"SEE ALSO\"\nThe full manual is in share/doc/viewfinder, under the command's prefix.\n",
        )
    });
    written.map_err(|error| format!("cannot write {}: {error}", shown(&path)))
}

/// One for the command, and one for each subcommand.
pub fn write_man_pages(folder: &Path) -> Outcome<Status> {
    let mut command = public_command().disable_help_subcommand(true);
    command.build();
    [&command].into_iter().chain(command.get_subcommands()).try_for_each(|command| write_man_page(command, folder))?;
    Ok(Status::Passed)
}
