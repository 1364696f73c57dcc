//! The layer's settings, read anew for each instance.

const LIMIT_VARIABLES: [&str; 3] = [
    "VK_IMAGE_VIEWFINDER_DUPLICATE_MESSAGE_LIMIT",
    "VK_VIEWFINDER_DUPLICATE_MESSAGE_LIMIT",
    "VK_DUPLICATE_MESSAGE_LIMIT",
];

#[derive(Clone, Debug)]
pub struct Settings {
    /// How often one rule is reported; 0 for no limit.
    pub duplicate_message_limit: u32,
    /// What was wrong with the values given.
    pub problems: Vec<String>,
}

impl Settings {
    pub fn from_environment() -> Self {
        let mut settings = Self { duplicate_message_limit: 10, problems: Vec::new() };
        let given =
            LIMIT_VARIABLES.iter().find_map(|name| Some((name, std::env::var_os(name).filter(|v| !v.is_empty())?)));
        if let Some((name, value)) = given {
            match value.to_string_lossy().trim().parse() {
                Ok(limit) => settings.duplicate_message_limit = limit,
                Err(_) => settings.problems.push(format!("{name} is {value:?}, which is not a whole number from 0 up")),
            }
        }
        settings
    }
}
