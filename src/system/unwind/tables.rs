//! Finds a loaded module's unwind tables.

use std::ops::Range;
use std::ptr;

use framehop::{ExplicitModuleSectionInfo, Module};

use crate::system::mapping::Mapping;

/// The start of `.eh_frame_hdr`. Pairs of offsets follow it: to a function, and to its entry in `.eh_frame`.
#[repr(C)]
struct IndexHeader {
    encoding: [u8; 4],
    /// From this member to `.eh_frame`.
    entries: i32,
    count: u32,
}

/// Version 1 with offsets of four bytes, which is what all linkers write.
const USUAL_ENCODING: [u8; 4] = [1, 0x1b, 0x03, 0x3b];

/// # Safety
/// The module is loaded now, and whenever the result is used to unwind a frame.
pub unsafe fn of(mapping: &Mapping) -> Module<&'static [u8]> {
    let wide = |range: &Range<usize>| range.start as u64..range.end as u64;
    // Addresses in memory stand in for those in the file, as the tables hold only offsets.
    let start = mapping.range.start as u64;
    let mut sections = ExplicitModuleSectionInfo { base_svma: start, ..Default::default() };
    // SAFETY: this function's contract, and each range is a section of the module.
    unsafe {
        if let Some([index, entries]) = section_ranges(mapping.unwind_index) {
            let bytes = |at: Range<usize>| std::slice::from_raw_parts(ptr::with_exposed_provenance(at.start), at.len());
            (sections.eh_frame_hdr_svma, sections.eh_frame_hdr) = (Some(wide(&index)), Some(bytes(index)));
            (sections.eh_frame_svma, sections.eh_frame) = (Some(wide(&entries)), Some(bytes(entries)));
        }
    }
    Module::new(String::new(), wide(&mapping.range), start, sections)
}

/// Those of `.eh_frame_hdr` and `.eh_frame`. Nothing in memory gives the latter's size, but its last entry ends it.
///
/// # Safety
/// `index` is 0, or the address of a loaded `.eh_frame_hdr`.
unsafe fn section_ranges(index: usize) -> Option<[Range<usize>; 2]> {
    let header = ptr::with_exposed_provenance::<IndexHeader>(index);
    // SAFETY: this function's contract. The encoding is the layout of the rest, and an entry starts with its length.
    unsafe {
        if header.is_null() || !header.is_aligned() || (*header).encoding != USUAL_ENCODING {
            return None;
        }
        let pairs = std::slice::from_raw_parts(header.add(1).cast::<[i32; 2]>(), (*header).count as usize);
        let first = (&raw const (*header).entries).addr().wrapping_add_signed((*header).entries as isize);
        let last = index.wrapping_add_signed(pairs.iter().map(|pair| pair[1]).max()? as isize);
        let end = last + size_of::<u32>() + ptr::with_exposed_provenance::<u32>(last).read_unaligned() as usize;
        Some([index..pairs.as_ptr_range().end.addr(), first..end])
    }
}
