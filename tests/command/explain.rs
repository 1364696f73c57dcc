//! `viewfinder explain` and `viewfinder rules`.

use crate::user::{CUBE, User};

#[test]
fn every_spelling_of_an_id_gives_the_same_text() {
    let user = User::new();
    let text =
        user.sh(&format!("viewfinder explain {CUBE}")).exits(0).says("means: ").says("why: ").says("fix: ").stdout;
    let number = xxhash_rust::xxh32::xxh32(CUBE.as_bytes(), 8);
    let pasted = format!("'error[{CUBE}]: a headline'");
    for id in ["01003".into(), number.to_string(), format!("{number:#x}"), CUBE.to_lowercase(), pasted] {
        assert_eq!(user.sh(&format!("viewfinder explain {id}")).exits(0).stdout, text, "{id}");
    }
}

#[test]
fn a_rule_is_explained_under_each_command_that_reports_it() {
    let user = User::new();
    let ids = [
        "VUID-vkCmdDispatch-viewType-07752",
        "VUID-vkCmdDrawIndexedIndirectCount-None-08114",
        "VUID-vkAllocateMemory-device-parameter",
        "VUID-vkCreateFramebuffer-device-parameter",
    ];
    for id in ids {
        let text = user.sh(&format!("viewfinder explain {id}")).exits(0).says(&format!("#{id}")).says("fix: ").stdout;
        let number = xxhash_rust::xxh32::xxh32(id.as_bytes(), 8);
        assert_eq!(user.sh(&format!("viewfinder explain {number:#x}")).exits(0).stdout, text);
    }
    user.sh("viewfinder explain 07752").exits(0).says("vkCmdDraw-").omits("vkCmdDispatch");
    user.sh("viewfinder explain VUID-vkCmdCopyImage-viewType-07752").exits(2);
}

#[test]
fn an_id_number_may_be_negative() {
    let user = User::new();
    let rules = user.sh("viewfinder rules").stdout;
    let mut numbered = rules
        .lines()
        .map(|line| line.split(' ').next().unwrap())
        .map(|id| (id, xxhash_rust::xxh32::xxh32(id.as_bytes(), 8).cast_signed()));
    let (id, number) = numbered.find(|(_, number)| *number < 0).unwrap();
    user.sh(&format!("viewfinder explain {number}")).exits(0).says(id);
}

#[test]
fn a_retired_id_leads_to_its_successor() {
    let user = User::new();
    user.sh("viewfinder explain VUID-VkImageViewCreateInfo-usage-02276").exits(0).says("is retired").says("08931");
    user.sh("viewfinder explain 04739").exits(0).says("nothing to fix");
}

#[test]
fn the_layers_own_ids_are_explained() {
    for name in ["internal-fault", "settings", "output", "compressed-format"] {
        User::new().sh(&format!("viewfinder explain VIEWFINDER-{name}")).exits(0).says("fix: ").omits("spec: ");
    }
}

#[test]
fn an_unknown_id_gets_help() {
    let user = User::new();
    user.sh("viewfinder explain VUID-VkImageViewCreateInfo-imag-01003").exits(2).says(&format!("did you mean {CUBE}?"));
    for id in ["99999", "''", "0x", "99999999999999999999", "\"$(printf 'a\\033c')\""] {
        user.sh(&format!("viewfinder explain {id}")).exits(2).says("is not a rule").omits("\x1b");
    }
}

#[test]
fn rules_are_listed_one_a_line() {
    let user = User::new();
    let rules = user.sh("viewfinder rules").exits(0).says(&format!("\n{CUBE}  ")).stdout;
    assert!(rules.lines().count() > 700 && rules.lines().all(|line| line.starts_with("VUID-")));
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let unread = user.shell("viewfinder rules").stdout(writer).output().unwrap();
    assert!(unread.status.success() && unread.stderr.is_empty(), "{unread:?}");
    user.sh("viewfinder rules > /dev/full").exits(2).says("cannot write to stdout");
}

#[test]
fn the_khronos_layers_ids_for_a_wrong_layout_lead_to_ours() {
    for id in ["09600", "VUID-vkCmdDispatch-None-09600", "UNASSIGNED-CoreValidation-DrawState-InvalidImageLayout"] {
        let explained = User::new().sh(&format!("viewfinder explain {id}")).exits(0).says("-None-09600 (id number");
        explained
            .says("VUID-VkImageMemoryBarrier-oldLayout-01197")
            .says("VUID-vkCmdCopyBufferToImage-dstImageLayout-00180");
    }
    User::new().sh("viewfinder explain UNASSIGNED-Something-Else").exits(2);
}

#[test]
fn each_retired_id_leads_to_rules_that_exist() {
    use VkLayer_viewfinder::registry::{ids, retired::RETIRED};
    let rules = VkLayer_viewfinder::rules::catalog::all();
    let exists = |digits| rules.iter().any(|rule| ids::digits(&rule.id) == digits);
    for (old, current) in RETIRED {
        assert!(current.iter().all(|&digits| exists(Some(digits))), "{old}");
        assert!(ids::digits(old).is_none() || !exists(ids::digits(old)), "{old} is current");
    }
}

#[test]
fn an_id_from_an_older_layer_leads_to_the_rule_of_the_same_command() {
    let user = User::new();
    user.sh("viewfinder explain 02699").exits(0).says("is retired").says("VUID-vkCmdDraw-None-08114");
    let indexed = user.sh("viewfinder explain VUID-vkCmdDrawIndexed-None-02699").exits(0);
    indexed.says("VUID-vkCmdDrawIndexed-None-02699 is retired").says("VUID-vkCmdDrawIndexed-None-08114");
    let upload = user.sh("viewfinder explain VUID-vkCmdCopyBufferToImage-pRegions-06218").exits(0);
    upload.says("VUID-vkCmdCopyBufferToImage-imageSubresource-07971").omits("ImageToBuffer");
    let promoted = user.sh("viewfinder explain VUID-VkImageMemoryBarrier2KHR-oldLayout-01197").exits(0);
    promoted.says("VUID-VkImageMemoryBarrier2-oldLayout-01197");
}

#[test]
fn a_whole_message_is_taken_quoted_in_words_or_from_stdin() {
    let user = User::new();
    let text = user.sh(&format!("viewfinder explain {CUBE}")).exits(0).stdout;
    let number = xxhash_rust::xxh32::xxh32(CUBE.as_bytes(), 8);
    let message =
        format!("[12:01] Validation Error: [ {CUBE} ] Object 0: handle = 0x1 --x pRegions[0] page.html#{CUBE}");
    for command in [
        format!("viewfinder explain '{message}'"),
        format!("viewfinder explain {message}"),
        format!("printf '\\033[31m{CUBE}\\033[0m(ERROR / SPEC): msgNum: 1\\r\\n\\377' | viewfinder explain -"),
        format!("viewfinder explain 'Object 0: type = 1; | MessageID = {number:#x} | pRegions[0]'"),
    ] {
        assert_eq!(user.sh(&command).exits(0).stdout, text, "{command}");
    }
}

#[test]
fn a_rule_outside_our_scope_leads_to_the_specification_and_the_khronos_layer() {
    let (user, id) = (User::new(), "VUID-VkBufferCreateInfo-size-00912");
    let told = user.sh(&format!("viewfinder explain 'Validation Error: [ {id} ]'")).exits(2);
    told.says("not among the rules")
        .says(&format!("/VkBufferCreateInfo.html#{id}"))
        .says("VK_LAYER_KHRONOS_validation");
    user.sh("viewfinder explain VUID-vkCmdDraw-None-08601").exits(2).says("not among the rules").omits("did you mean");
    user.sh("viewfinder explain 'Error: [ SYNC-HAZARD-WRITE-AFTER-READ ] | MessageID = 0x1'")
        .exits(2)
        .says("not among the rules")
        .omits("spec:");
    user.sh(&format!("viewfinder explain {id} {CUBE}")).exits(0).says("not among the rules").says("means: ");
}
