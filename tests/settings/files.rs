//! The text of `vk_layer_settings.txt`, as people save and mistype it.

use VkLayer_viewfinder::registry::ids::IdPattern;
use VkLayer_viewfinder::settings::{Checks, FramePattern, Pattern, Settings, from_file_contents};

const CLEAN: &str = "\
image_viewfinder.debug_action = VK_DBG_LAYER_ACTION_LOG_MSG,VK_DBG_LAYER_ACTION_FAIL
image_viewfinder.log_filename = /tmp/Größe 1.log
image_viewfinder.report_flags = error
image_viewfinder.message_id_filter = 01003,0x7c54445e
image_viewfinder.duplicate_message_limit = 3
image_viewfinder.check_shaders = false
image_viewfinder.creation_sites = true
";

#[track_caller]
pub fn read(bytes: impl AsRef<[u8]>) -> Settings {
    let loaded = from_file_contents(bytes.as_ref());
    assert!(loaded.problems.is_empty(), "{:#?}", loaded.problems);
    loaded.settings
}

#[test]
fn a_clean_file_sets_what_it_says() {
    let expected = Settings {
        yields_to_callbacks: false,
        fails: true,
        log_filename: "/tmp/Größe 1.log".into(),
        reports_warnings: false,
        muted: vec![IdPattern::Digits("01003".into()), IdPattern::Number(0x7c54_445e)],
        repeat_limit: 3,
        checks: Checks::DESCRIPTORS
            .and(Checks::ATTACHMENTS)
            .and(Checks::PENDING_WORK)
            .and(Checks::LAYOUTS)
            .and(Checks::TRANSFERS),
        creation_sites: true,
        ..read("")
    };
    assert_eq!(read(CLEAN), expected);
}

#[test]
fn the_names_of_traced_images_keep_their_spaces_and_colons() {
    let expected = ["shadow map *", "gfx::albedo"].map(|name| Pattern(name.into()));
    for list in ["shadow map *,gfx::albedo", ",\"shadow map *\"; 'gfx::albedo' # ours", "\"shadow map *, gfx::albedo\""]
    {
        assert_eq!(read(format!("image_viewfinder.trace_images = {list}")).traced_images, expected, "{list}");
    }
}

#[test]
fn the_stack_filter_keeps_scopes_whole() {
    let expected: Vec<_> = ["vma", "gfx::Pool::*", "src/pool.c"].into_iter().flat_map(FramePattern::parse).collect();
    for list in
        ["vma,gfx::Pool::*,src/pool.c", "VMA:gfx::Pool::*:src/pool.c", ",\"vma\"; 'gfx::Pool::*' src/pool.c # ours"]
    {
        assert_eq!(read(format!("image_viewfinder.stack_filter = {list}")).stack_filter, expected, "{list}");
    }
}

#[test]
fn every_encoding_and_line_ending_reads_alike() {
    for mark in ["", "\u{feff}"] {
        for ending in ["\n", "\r\n", "\r"] {
            let text = format!("{mark}{}", CLEAN.replace('\n', ending));
            let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
            for bytes in [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
                assert_eq!(read(&bytes), read(CLEAN), "{bytes:?}");
            }
        }
    }
}

#[test]
fn every_way_of_typing_it_reads_alike() {
    let replaced = [
        (" = ", "="),
        (" = ", "\t=\u{a0} "),
        ("\n", "  # why = because\n\n  "),
        (",", " , "),
        (",", ":"),
        (",", "; "),
        (",", " "),
        ("= 01003,0x7c54445e", "= ,\"1003\", '0X7C54445E',"),
        ("image_viewfinder.check_shaders", "IMAGE_Viewfinder.Check_Shaders"),
        ("VK_DBG_LAYER_ACTION_FAIL", "Fail"),
        ("VK_DBG_LAYER_ACTION_LOG_MSG", "vk_dbg_layer_action_log_msg"),
        ("error", "ERROR"),
        ("false", "OFF"),
        ("false", "0"),
        ("true", "True"),
        ("true", "1"),
    ];
    let quoted = [('"', '"'), ('\'', '\''), ('“', '”')]
        .map(|(open, close)| CLEAN.replace("= ", &format!("= {open}")).replace('\n', &format!("{close}\n")));
    for text in replaced.map(|(old, new)| CLEAN.replace(old, new)).into_iter().chain(quoted) {
        assert_ne!(text, CLEAN);
        assert_eq!(read(&text), read(CLEAN), "{text}");
    }
    assert_eq!(read(CLEAN.trim_end()), read(CLEAN));
}

#[track_caller]
fn read_with_warning(text: &str, cause: &str) -> Settings {
    let loaded = from_file_contents(text.as_bytes());
    assert!(matches!(&loaded.problems[..], [one] if one.cause.contains(cause)), "{text}: {:#?}", loaded.problems);
    loaded.settings
}

#[test]
fn a_hash_starts_a_comment_unless_it_is_quoted() {
    for (value, path) in
        [("a #b", "a"), ("a# b", "a"), ("\"a#b\"#c", "a#b"), ("a=b:c,d", "a=b:c,d"), ("it's # Jo's", "it's")]
    {
        assert_eq!(read(format!("image_viewfinder.log_filename = {value}")).log_filename.to_str(), Some(path));
    }
    let names = read("image_viewfinder.trace_images = \"a #1\", 'b#2' # c").traced_images;
    assert_eq!(names, ["a #1", "b#2"].map(|name| Pattern(name.into())));
    assert_eq!(
        read("image_viewfinder.message_id_filter = 01003#why"),
        read("image_viewfinder.message_id_filter = 01003")
    );
}

#[test]
fn a_hash_that_cuts_a_name_short_is_warned_of() {
    for key in ["log_filename", "suppressions", "stack_filter", "trace_images"] {
        for value in ["a#b", "a #2"] {
            let cause = format!("line 1: # starts a comment, so \"{value}\" is read as \"a\"");
            let cut = read_with_warning(&format!("image_viewfinder.{key} = {value}"), &cause);
            assert_eq!(cut, read(format!("image_viewfinder.{key} = a")));
        }
    }
}

#[test]
fn a_list_that_a_later_line_replaces_is_warned_of() {
    for (key, first, second) in [
        ("message_id_filter", "01003", "02275"),
        ("message_id_filter", "01003", ""),
        ("stack_filter", "a", "b"),
        ("trace_images", "a", "b"),
        ("debug_action", "log", "fail"),
        ("report_flags", "error", "warn"),
    ] {
        let line = |value: &str| format!("image_viewfinder.{key} = {value}\n");
        let cause = format!("line 1: this {key} is ignored, as line 2 sets it again");
        assert_eq!(read_with_warning(&(line(first) + &line(second)), &cause), read(line(second)));
        let both = line(&format!("{second},{first}"));
        assert_eq!(read(line(first) + &both), read(&both), "nothing is lost");
    }
}

#[test]
fn a_list_that_goes_on_in_the_next_line_is_warned_of() {
    let first = "image_viewfinder.message_id_filter = 01003,\n";
    assert_eq!(read_with_warning(&format!("{first}    02275\n"), "line 2: \"02275\" has no \"=\""), read(first));
    assert_eq!(read(format!("{first}# 02275\nkhronos_validation.enables = a,\n  b")), read(first));
}

#[test]
fn a_merge_conflict_is_warned_of_and_its_last_side_wins() {
    let [ours, theirs] = [4, 5].map(|limit| format!("image_viewfinder.duplicate_message_limit = {limit}\n"));
    let text = format!("# Limit\n<<<<<<< HEAD\n{ours}=======\n{theirs}>>>>>>> topic\n");
    assert_eq!(read_with_warning(&text, "line 2: the file has a merge conflict"), read(theirs));
}

#[test]
fn the_last_usable_line_wins() {
    let limit = |last: &str| {
        let text = format!("{CLEAN}image_viewfinder.duplicate_message_limit = {last}");
        from_file_contents(text.as_bytes()).settings.repeat_limit
    };
    assert_eq!(["5", "", "five", "0"].map(limit), [5, 10, 3, u64::MAX]);
}

#[test]
fn other_layers_keys_and_comments_are_ignored() {
    let others = "khronos_validation.debug_action = nonsense\nlunarg_api_dump.file\n# image_viewfinder.x = 1\n= 1\n";
    assert_eq!(read(format!("{others}{CLEAN}{others}")), read(CLEAN));
}

#[test]
fn the_khronos_layers_other_values_are_accepted() {
    let text = "image_viewfinder.report_flags = error,warn,perf,info,verbose,debug\n\
        image_viewfinder.debug_action = VK_DBG_LAYER_ACTION_DEFAULT,VK_DBG_LAYER_ACTION_CALLBACK,VK_DBG_LAYER_ACTION_DEBUG_OUTPUT";
    assert_eq!(read(text), read(""));
}

#[test]
fn a_mistake_reports_one_warning_with_its_line_and_the_nearest_spelling() {
    for (line, help) in [
        ("image_viewfinder.log_filname = a", "did you mean image_viewfinder.log_filename?"),
        ("image_veiwfinder.check_shaders = true", "did you mean image_viewfinder.check_shaders?"),
        ("viewfinder.check_shaders = true", "did you mean image_viewfinder.check_shaders?"),
        ("check_shaders = true", "did you mean image_viewfinder.check_shaders?"),
        ("VK_VIEWFINDER_CHECK_SHADERS=1", "did you mean image_viewfinder.check_shaders?"),
        ("image_viewfinder.check_shaders: true", "write image_viewfinder.key = value"),
        ("image_viewfinder.check_shaders = ture", "did you mean true?"),
        ("image_viewfinder.creation_sites = no", "did you mean false?"),
        ("image_viewfinder.debug_action = brake", "did you mean break?"),
        ("image_viewfinder.debug_action = VK_DBG_LAYER_ACTION_LOG", "did you mean VK_DBG_LAYER_ACTION_LOG_MSG?"),
        ("image_viewfinder.report_flags = error,wran", "did you mean warn?"),
        ("image_viewfinder.duplicate_message_limit = 1,000", "write a whole number"),
        ("image_viewfinder.message_id_filter = cube", "write a VUID"),
    ] {
        let loaded = from_file_contents(format!("{CLEAN}\n{line}\n").replace('\n', "\r\n").as_bytes());
        let [problem] = &loaded.problems[..] else { panic!("{line}: {:#?}", loaded.problems) };
        assert!(problem.cause.contains(", line 9: ") && problem.help.starts_with(help), "{line}: {problem:?}");
        assert_eq!(loaded.settings, read(CLEAN), "{line}");
    }
}

#[test]
fn a_path_in_a_legacy_code_page_is_refused_rather_than_guessed() {
    let loaded = from_file_contents(b"# Gr\xf6\xdfe\nimage_viewfinder.log_filename = gr\xf6\xdfe.log");
    assert_eq!(loaded.problems.iter().map(|problem| &problem.help).collect::<Vec<_>>(), ["write the path in UTF-8"]);
    assert_eq!(loaded.settings, read(""));
}

#[test]
fn nonsense_neither_floods_the_log_nor_acts_on_a_terminal() {
    let line = format!("image_viewfinder.\x1b[2J{} = 1\n", "x".repeat(1000));
    let problems = from_file_contents(line.repeat(100).as_bytes()).problems;
    assert_eq!(problems.len(), 21);
    assert!(problems.iter().all(|problem| problem.cause.len() < 400 && !problem.cause.contains('\x1b')));
}
