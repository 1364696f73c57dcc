//! The one table of settings. The defaults, the manifest's block and the documentation all come from it.

pub struct Setting {
    pub key: &'static str,
    pub label: &'static str,
    pub description: &'static str,
    pub kind: Kind,
    /// As it would be written in a file.
    pub default: &'static str,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Bool,
    Count,
    /// One that the layer writes.
    File,
    /// One that the layer reads.
    InputFile,
    Flags(&'static [Flag]),
    Frames,
    Ids,
    Names,
}

impl Kind {
    pub fn is_list(self) -> bool {
        matches!(self, Self::Flags(_) | Self::Frames | Self::Ids | Self::Names)
    }

    /// Whether the user chooses its words, which can then have any character.
    pub fn is_free_text(self) -> bool {
        matches!(self, Self::File | Self::InputFile | Self::Frames | Self::Names)
    }
}

pub struct Flag {
    pub key: &'static str,
    /// Another accepted spelling.
    pub short: &'static str,
    /// The label and description; `None` for a value of the Khronos layer that is accepted and does nothing here.
    pub words: Option<(&'static str, &'static str)>,
}

const fn flag(key: &'static str, short: &'static str, label: &'static str, description: &'static str) -> Flag {
    Flag { key, short, words: Some((label, description)) }
}

const fn tolerated(key: &'static str, short: &'static str) -> Flag {
    Flag { key, short, words: None }
}

pub const LOG: &str = "VK_DBG_LAYER_ACTION_LOG_MSG";
pub const YIELD_TO_CALLBACKS: &str = "VK_DBG_LAYER_ACTION_DEFAULT";
pub const BREAK: &str = "VK_DBG_LAYER_ACTION_BREAK";
pub const FAIL: &str = "VK_DBG_LAYER_ACTION_FAIL";

const ACTIONS: [Flag; 7] = [
    flag(LOG, "log", "Log", "Write findings to the log."),
    flag(
        YIELD_TO_CALLBACKS,
        "default",
        "Log only without a callback",
        "Keep a finding off stdout and stderr if a callback of the application takes it.",
    ),
    flag(BREAK, "break", "Break", "Raise SIGTRAP at each finding, for a debugger."),
    flag(FAIL, "fail", "Fail", "Keep an invalid call from the driver, and return VK_ERROR_VALIDATION_FAILED_EXT."),
    tolerated("VK_DBG_LAYER_ACTION_CALLBACK", "callback"),
    tolerated("VK_DBG_LAYER_ACTION_DEBUG_OUTPUT", "debug_output"),
    tolerated("VK_DBG_LAYER_ACTION_IGNORE", "ignore"),
];

const SEVERITIES: [Flag; 5] = [
    flag("error", "errors", "Errors", "Broken Valid Usage rules."),
    flag("warn", "warning", "Warnings", "Portability warnings."),
    tolerated("perf", "performance"),
    tolerated("info", "information"),
    tolerated("verbose", "debug"),
];

const fn switch(key: &'static str, default: &'static str, label: &'static str, description: &'static str) -> Setting {
    Setting { key, label, description, kind: Kind::Bool, default }
}

pub const SETTINGS: [Setting; 18] = [
    Setting {
        key: "debug_action",
        label: "Action",
        description: "What to do with a finding, besides calling the application's callbacks.",
        kind: Kind::Flags(&ACTIONS),
        default: "VK_DBG_LAYER_ACTION_LOG_MSG,VK_DBG_LAYER_ACTION_DEFAULT",
    },
    Setting {
        key: "log_filename",
        label: "Log file",
        description: "stderr, stdout, or a file that is appended to.",
        kind: Kind::File,
        default: "stderr",
    },
    Setting {
        key: "report_flags",
        label: "Severities",
        description: "Which findings are logged. Callbacks have their own masks.",
        kind: Kind::Flags(&SEVERITIES),
        default: "error,warn",
    },
    Setting {
        key: "message_id_filter",
        label: "Muted rules",
        description: "Rules to ignore altogether: VUIDs, their five digits, id numbers or retired ids. * stands for any text.",
        kind: Kind::Ids,
        default: "",
    },
    switch("enable_message_limit", "true", "Limit repeats", "Stop showing a rule once it has reached the limit."),
    Setting {
        key: "duplicate_message_limit",
        label: "Repeat limit",
        description: "How often each rule is shown for one instance; 0 for no limit.",
        kind: Kind::Count,
        default: "10",
    },
    switch(
        "message_format_json",
        "false",
        "JSON messages",
        "Write each finding as one line of JSON, to the log and to callbacks.",
    ),
    Setting {
        key: "suppressions",
        label: "Suppressions file",
        description: "A file of RULE:NAME lines. A finding in such a function, file or module, or about such an object, is only counted.",
        kind: Kind::InputFile,
        default: "",
    },
    switch("check_descriptors", "true", "Check descriptors", "Check views as they are written to descriptors."),
    switch(
        "check_attachments",
        "true",
        "Check attachments",
        "Check views in framebuffers and dynamic rendering, and pipelines against them.",
    ),
    switch(
        "check_shaders",
        "true",
        "Check shaders",
        "Check bound sets and views against the shaders at each draw and dispatch.",
    ),
    switch(
        "check_pending_work",
        "true",
        "Check pending work",
        "Check that submitted work is complete before what it uses is destroyed, and that no command buffer outlives its views and images.",
    ),
    switch(
        "check_layouts",
        "true",
        "Check layouts",
        "Follow the layout of every image, and check barriers and the layouts that commands name.",
    ),
    switch(
        "check_transfers",
        "true",
        "Check transfers",
        "Check clears, copies, blits and resolves, and the queries of an image's subresource layout and memory requirements.",
    ),
    switch(
        "creation_sites",
        "false",
        "Creation sites",
        "Remember the whole stack where each image and view was created, transitioned, used and destroyed, not only the calling line. It slows those calls.",
    ),
    Setting {
        key: "stack_filter",
        label: "Frames to pass over",
        description: "Functions, files and modules to pass over when a message says where a call came from. Bindings such as Vulkan-Hpp and ash always are.",
        kind: Kind::Frames,
        default: "vma,volk",
    },
    Setting {
        key: "trace_images",
        label: "Images to trace",
        description: "Debug names of images, where * stands for any text. Their views, transitions and destruction are logged, with call sites.",
        kind: Kind::Names,
        default: "",
    },
    switch(
        "warn_compressed_formats",
        "false",
        "Warn of compressed formats",
        "Warn of a BC, ETC2, EAC or ASTC LDR view whose textureCompression feature is off. It is valid, but may not work on other devices.",
    ),
];

pub struct Preset {
    pub label: &'static str,
    pub description: &'static str,
    /// Where it differs from the defaults.
    pub changes: &'static [(&'static str, &'static str)],
}

pub const PRESETS: [Preset; 3] = [
    Preset { label: "Default checks", description: "Every check, with each rule shown ten times.", changes: &[] },
    Preset {
        label: "Lowest overhead",
        description: "Only the creation, binding and destruction of images and views. Nothing is added to recording or submitting.",
        changes: &[
            ("check_descriptors", "false"),
            ("check_attachments", "false"),
            ("check_shaders", "false"),
            ("check_pending_work", "false"),
            ("check_layouts", "false"),
            ("check_transfers", "false"),
        ],
    },
    Preset {
        label: "CI",
        description: "Invalid calls fail, and every finding is logged, with creation sites.",
        changes: &[
            ("debug_action", "VK_DBG_LAYER_ACTION_LOG_MSG,VK_DBG_LAYER_ACTION_FAIL"),
            ("enable_message_limit", "false"),
            ("creation_sites", "true"),
        ],
    },
];

/// What comes before a key in the environment, the strongest first. Other layers read the last one too.
pub const VARIABLE_PREFIXES: [&str; 3] = ["VK_IMAGE_VIEWFINDER_", "VK_VIEWFINDER_", "VK_"];

impl Setting {
    /// Its usual environment variable.
    pub fn variable(&self) -> String {
        format!("{}{}", VARIABLE_PREFIXES[1], self.key.to_uppercase())
    }

    pub fn is_variable(&self, name: &str, prefix: &str) -> bool {
        name.strip_prefix(prefix)
            .is_some_and(|key| key.bytes().eq(self.key.bytes().map(|byte| byte.to_ascii_uppercase())))
    }
}
