//! Shell completions and man pages.

use crate::user::User;

#[test]
fn bash_completes_subcommands_and_flags_but_nothing_hidden() {
    let user = User::new();
    let complete = |words: &str| {
        let script = format!(
            "source <(viewfinder completions bash); COMP_WORDS=(viewfinder {words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            _viewfinder viewfinder \"${{COMP_WORDS[-1]}}\" \"${{COMP_WORDS[-2]}}\"; echo \"${{COMPREPLY[*]}}\""
        );
        user.write("complete", script);
        user.sh("bash complete").exits(0).stdout
    };
    assert_eq!(complete("run --ju"), "--junit\n");
    assert_eq!(complete("man"), "manifest\n");
    assert_eq!(complete("pro"), "\n");
}

#[test]
fn each_shell_gets_a_script_and_an_unknown_one_the_list() {
    let user = User::new();
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        user.sh(&format!("viewfinder completions {shell}")).exits(0).says("write-baseline");
    }
    user.sh("viewfinder completions csh").exits(2).says("bash, elvish, fish, powershell, zsh");
}

#[test]
fn each_subcommand_has_a_man_page_with_the_flags_of_its_help() {
    let user = User::new();
    user.sh("viewfinder man-pages . && ls").exits(0).says("viewfinder.1").says("viewfinder-doctor.1").omits("probe");
    let (page, help) = (user.read("viewfinder-run.1").replace("\\-", "-"), user.sh("viewfinder run --help").stdout);
    let flags: Vec<_> = help.split_whitespace().filter(|word| word.starts_with("--")).collect();
    assert!(flags.contains(&"--junit") && flags.iter().all(|flag| page.contains(flag)), "{page}");
    assert!(page.contains("Exit status"), "{page}");
    user.sh("viewfinder man-pages absent").exits(2).says("cannot write absent/viewfinder.1");
}
