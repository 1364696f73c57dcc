//! The layer's settings, read anew for each instance.

/// A set of the families of checks that can be turned off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checks(u8);

impl Checks {
    pub const DESCRIPTORS: Self = Self(1);
    pub const ATTACHMENTS: Self = Self(2);
    pub const SHADERS: Self = Self(4);
    pub const PENDING_WORK: Self = Self(8);
    pub const ALL: Self = Self(15);

    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    pub fn any_of(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

#[derive(Clone, Debug)]
pub struct Settings {
    /// How often one rule is reported; 0 for no limit.
    pub duplicate_message_limit: u32,
    pub checks: Checks,
    /// What was wrong with the values given.
    pub problems: Vec<String>,
}

impl Settings {
    pub fn from_environment() -> Self {
        let mut settings = Self { duplicate_message_limit: 10, checks: Checks::ALL, problems: Vec::new() };
        settings.duplicate_message_limit =
            settings.read("DUPLICATE_MESSAGE_LIMIT", "a whole number from 0 up").unwrap_or(10);
        for (bit, family) in ["DESCRIPTORS", "ATTACHMENTS", "SHADERS", "PENDING_WORK"].iter().enumerate() {
            if settings.read(&format!("CHECK_{family}"), "true or false") == Some(false) {
                settings.checks.0 &= !(1 << bit);
            }
        }
        settings
    }

    fn read<T: std::str::FromStr>(&mut self, key: &str, expected: &str) -> Option<T> {
        let names = ["VK_IMAGE_VIEWFINDER_", "VK_VIEWFINDER_", "VK_"].map(|prefix| format!("{prefix}{key}"));
        let (name, value) =
            names.iter().find_map(|name| Some((name, std::env::var_os(name).filter(|v| !v.is_empty())?)))?;
        let parsed = value.to_string_lossy().trim().parse().ok();
        self.problems.extend(parsed.is_none().then(|| format!("{name} is {value:?}, which is not {expected}")));
        parsed
    }
}
