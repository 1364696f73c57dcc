//! Child processes that are hard to hear from: their findings arrive, or the run fails and says why.

use std::sync::LazyLock;

use crate::folder::Folder;
use crate::user::{CUBE, Ran, User};

/// Each script runs its arguments under some hardship. All of them can be combined.
const CLOSED: &str = r#"exec python3 -S -c 'import subprocess, sys; sys.exit(subprocess.call(sys.argv[1:]))' "$@""#;
const OTHER_USER: &str = r#"exec setpriv --reuid 65534 --regid 65534 --clear-groups "$@""#;
const OWN_TMP: &str = r#"exec unshare -rm sh -c 'mount -t tmpfs none "$TMPDIR" && exec "$@"' - "$@""#;
const OWN_NETWORK: &str = r#"exec unshare -rn "$@""#;
const OWN_PIDS: &str = r#"exec unshare -rpf "$@""#;

/// For an account that may not do the above, these bar the same ways.
const UNWRITABLE: &str =
    r#"chmod 0 "$VIEWFINDER_JOURNAL" $PRIVATE; "$@"; s=$?; chmod 700 "$VIEWFINDER_JOURNAL" $PRIVATE; exit $s"#;
const MOVED_TMP: &str = r#"mv "$TMPDIR" "$TMPDIR.away"; "$@"; s=$?; mv "$TMPDIR.away" "$TMPDIR"; exit $s"#;
const NO_SOCKET: &str = r#"VIEWFINDER_TICKET=$(echo $VIEWFINDER_TICKET | sed s/viewfinder-/viewfinder-x/) exec "$@""#;
const NO_PID: &str = r#"VIEWFINDER_TICKET=${VIEWFINDER_TICKET%,*},1 exec "$@""#;

static HARDSHIPS: LazyLock<[(&str, &str); 5]> = LazyLock::new(|| {
    let user = User::new();
    let choose = |real: &'static str, stand_in| {
        user.write("try", real);
        if user.shell("sh try true").output().unwrap().status.success() { real } else { stand_in }
    };
    [
        ("closed", CLOSED),
        ("other-user", choose(OTHER_USER, UNWRITABLE)),
        ("own-tmp", choose(OWN_TMP, MOVED_TMP)),
        ("own-network", choose(OWN_NETWORK, NO_SOCKET)),
        ("own-pids", choose(OWN_PIDS, NO_PID)),
    ]
});

struct Machine {
    user: User,
    /// Every user can reach it, wherever the checkout is.
    public: Folder,
}

impl Machine {
    fn new() -> Self {
        let machine = Self { user: User::with_app(), public: Folder::new_in("/tmp") };
        HARDSHIPS.iter().for_each(|(name, script)| machine.user.write(name, format!("#!/bin/sh\n{script}\n")));
        machine.sh("mkdir $TMPDIR && chmod 755 . * $TMPDIR $TMPDIR/..").exits(0);
        machine
    }

    fn sh(&self, script: &str) -> Ran {
        self.user.sh(&format!("export TMPDIR={}; {script}", self.public.path("tmp").display()))
    }
}

#[test]
fn findings_arrive_from_other_users_and_sandboxes_even_before_a_kill() {
    let machine = Machine::new();
    for hardships in [
        "./other-user",
        "./closed ./other-user",
        "./own-network ./own-tmp ./own-pids",
        "./closed ./own-tmp",
        "./closed ./own-network",
    ] {
        machine
            .sh(&format!("umask 077; viewfinder run -- sh -c './app; {hardships} ./app cube cube kill; true'"))
            .exits(1)
            .says("2 errors and 0 warnings at 1 call site in 2 Vulkan instances")
            .omits("cannot be written");
    }
    machine.sh("viewfinder run -- ./closed ./other-user ./app").exits(0).says("no findings");
}

#[test]
fn another_user_gets_the_layer_from_a_private_folder() {
    Machine::new()
        .sh("mkdir -m 700 home && cp $LIBRARY \"$(command -v viewfinder)\" home
            PRIVATE=home home/viewfinder run -- ./other-user ./app cube; s=$?; echo left: $(ls home $TMPDIR); exit $s")
        .exits(1)
        .says("tmp: home: libVkLayer_viewfinder.so viewfinder\n");
}

#[test]
fn a_sandbox_gets_the_layer_from_a_folder_that_takes_no_manifest() {
    // Not even root can have the loader read one from a folder with this name.
    Machine::new()
        .sh("mkdir a:b && cp $LIBRARY \"$(command -v viewfinder)\" a:b; a:b/viewfinder run -- ./own-tmp ./app cube")
        .exits(1);
}

#[test]
fn an_error_that_cannot_arrive_fails_the_run() {
    let machine = Machine::new();
    let sealed = "./closed ./own-network ./own-tmp";
    machine
        .sh(&format!("viewfinder run --junit /dev/stdout -- sh -c './app; {sealed} ./app cube kill; true'"))
        .exits(2)
        .says("viewfinder: errors were lost: process")
        .omits("no findings")
        .says(r#"<failure type="run" message="errors were lost: process"#);
    machine
        .sh(&format!("viewfinder run -- sh -c './app; {sealed} ./own-pids ./app cube'"))
        .exits(3)
        .says("could not reach `viewfinder run`, so it exits with status 1");
    machine.sh(&format!("viewfinder run -- {sealed} ./own-pids ./app cube fail")).exits(3).says("exit status: 7");
    machine
        .sh(&format!("viewfinder run -- sh -c './app; {sealed} ./own-pids ./app'"))
        .exits(0)
        .says("cannot be written");
}

#[test]
fn nobody_writes_into_a_run_without_its_secret() {
    let machine = Machine::new();
    let open_to_others = "find $TMPDIR -mindepth 1 -perm /022; stat -c %a $VIEWFINDER_JOURNAL";
    assert_eq!(machine.sh(&format!("umask 0; viewfinder run -- sh -c '{open_to_others}'")).stdout, "600\n");
    machine
        .user
        .write("guess", r#"VIEWFINDER_TICKET=$(echo $VIEWFINDER_TICKET | sed -E 's/,[0-9a-f]{32},/,guess,/') "$@""#);
    machine
        .sh("viewfinder run --json out -- sh -c './app; sh guess ./closed ./other-user ./app cube'")
        .says(CUBE)
        .says("no findings in 1 Vulkan instance");
    assert_eq!(machine.user.read("out"), "");
}

#[test]
fn a_descriptor_that_the_application_has_reused_is_left_alone() {
    let machine = Machine::new();
    for hardships in ["", "./own-tmp", "./closed ./own-tmp"] {
        machine.sh(&format!("viewfinder run -- {hardships} ./app cube reuse cube")).exits(1).says("2 errors and");
        assert_eq!(machine.user.read("mine"), "");
    }
}

#[test]
fn a_full_disk_or_a_removed_journal_hides_nothing() {
    let machine = Machine::new();
    machine.sh("viewfinder run -- sh -c './app; ulimit -f 0; ./app cube'").exits(1).says("1 error and");
    machine.sh("viewfinder run -- sh -c './app; ulimit -f 1; ./app cube'").says("1 error and").omits("no findings");
    machine
        .sh("viewfinder run -- sh -c './app cube sh \"rm -r $TMPDIR/*\" cube; ./closed ./app cube'")
        .exits(2)
        .says("3 errors and")
        .says("was removed or emptied during the run");
}

#[test]
fn a_stopped_or_dead_command_does_not_hold_or_harm_the_application() {
    let machine = Machine::new();
    // More lines than one connection holds.
    let cubes = "cube ".repeat(1000);
    machine
        .sh(&format!("viewfinder run -- sh -c 'kill -STOP $PPID; ./closed ./own-tmp ./app {cubes}; kill -CONT $PPID'"))
        .exits(1)
        .says("1000 errors and");
    machine.user.write("end", "kill -KILL $RUN; while [ -e /proc/$RUN ]; do sleep 0.02; done");
    machine
        .sh("viewfinder run -- sh -c '(RUN=$PPID ./closed ./own-tmp ./app cube sh \"sh end\" cube; echo app: $?) & wait'; :")
        .says("app: 0");
}

const UNTIL_DONE: &str = "touch waiting; until [ -e done ]; do sleep 0.02; done";

#[test]
fn a_process_that_outlives_the_program_is_waited_for_briefly() {
    let user = User::with_app();
    user.sh("viewfinder run -- sh -c './app; ./app sh \"touch made; sleep 0.1\" cube & until [ -e made ]; do sleep 0.02; done'")
        .exits(1);
    user.write("wait", UNTIL_DONE);
    user.sh("viewfinder run -- sh -c './app; sh wait &'; s=$?; touch done; exit $s")
        .exits(0)
        .says("still running, and no longer checked: sh (pid");
}

#[test]
fn one_that_goes_on_using_vulkan_fails_the_run() {
    let user = User::with_app();
    user.write("wait", UNTIL_DONE);
    user.write("start", "setsid ./app sh 'sh wait' cube & until [ -e waiting ]; do sleep 0.02; done");
    user.sh("viewfinder run -- sh start; s=$?; touch done; exit $s").exits(2).says("the program ended while app (pid");
}

#[test]
fn a_run_inside_a_run_reports_to_both() {
    let user = User::with_app();
    user.sh("viewfinder run --json outer -- sh -c './app cube; viewfinder run --json inner -- ./app cube; true'")
        .exits(1);
    assert_eq!([&user.findings("outer")[0]["count"], &user.findings("inner")[0]["count"]], [2, 1]);
}

/// Release 0.1.0 knows the journal's path alone, as a layer and as a command.
#[test]
fn the_path_alone_still_works() {
    let user = User::with_app();
    user.sh("viewfinder run -- env -u VIEWFINDER_TICKET ./app cube").exits(1);
    user.sh("touch older; viewfinder run -- sh -c './app; VIEWFINDER_JOURNAL=$PWD/older ./app cube'").exits(0);
    assert!(user.read("older").contains(CUBE));
}
