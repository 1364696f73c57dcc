//! What the layer says about itself.

use super::catalog::{Coverage, Rule};

/// The id, what it means, why it is said, and what to do.
const NOTICES: [[&str; 4]; 5] = [
    [
        "VIEWFINDER-internal-fault",
        "Viewfinder failed while it handled a call. The fault is the layer's, not the application's.",
        "The call still reaches the driver, but findings about it or its objects may be missing.",
        "report it to the project, with the message and the output of `viewfinder doctor`",
    ],
    [
        "VIEWFINDER-output",
        "The log file, or the file in which `viewfinder run` collects findings, cannot be written any more.",
        "The log's findings go to stderr instead, and the summary of `viewfinder run` may lack some.",
        "make room on the disk, or point log_filename or TMPDIR to another one",
    ],
    [
        "VIEWFINDER-settings",
        "A setting has an unknown key or a bad value, or a file that the settings need cannot be opened.",
        "That setting is ignored and the others apply, so the layer may not do what you asked for.",
        "correct the line or variable that the warning names; `viewfinder doctor` shows the settings in force",
    ],
    [
        "VIEWFINDER-suppressed",
        "How many findings each line of the suppressions file has taken, logged when the instance is destroyed.",
        "Those mistakes are still in the program, and their calls have reached the driver.",
        "remove a line from the file to see its findings",
    ],
    [
        "VIEWFINDER-trace",
        "An event in the life of an image that trace_images names. It is no finding.",
        "The last transition before a wrong layout is usually the one to change.",
        "clear trace_images to stop these lines",
    ],
];

pub fn notices() -> Vec<Rule> {
    let rule = |[id, means, why, fix]: [&'static str; 4]| Rule {
        id: id.into(),
        means: means.into(),
        why,
        fix: fix.into(),
        coverage: Coverage::Checked,
    };
    NOTICES.map(rule).into()
}
