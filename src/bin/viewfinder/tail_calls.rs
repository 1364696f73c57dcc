//! Puts back the frames that tail calls took from a stack, and tells where others may be missing or folded.
//!
//! A function that ends by jumping to another leaves no frame, but its caller's call instruction still names it.

use std::collections::{BTreeSet, HashMap};
use std::fs::File;
use std::path::Path;

use VkLayer_viewfinder::model::Site;
use VkLayer_viewfinder::report::{function_name, names};
use object::{
    Architecture, Object, ObjectSection, ObjectSymbol, ObjectSymbolTable, ReadCache, ReadRef, RelocationTarget,
    SectionKind, SymbolKind,
};

/// A frame of a mended stack.
pub struct Link {
    pub site: Site,
    /// Whether it certainly calls the frame before it, or Vulkan if it is the first.
    pub is_sure: bool,
}

/// What a call instruction names.
enum Callee<'a> {
    /// A function of the same module, with its address.
    Own(&'a str, u64),
    Imported(&'a str),
}

/// What is needed of an x86-64 executable or library.
struct Module {
    file: ReadCache<File>,
    /// The address, size and place in the file of each section of code.
    code: Vec<(u64, u64, u64)>,
    /// The symbols, sorted by address.
    functions: Vec<(u64, String)>,
    /// The symbol whose address the dynamic linker puts in each slot.
    imports: HashMap<u64, String>,
}

impl Module {
    fn open(path: &Path) -> Option<Self> {
        let data = ReadCache::new(path.is_file().then(|| File::open(path).ok())??);
        let file = object::File::parse(&data).ok().filter(|file| file.architecture() == Architecture::X86_64)?;
        let code = file.sections().filter(|section| section.kind() == SectionKind::Text);
        let code = code.filter_map(|code| Some((code.address(), code.size(), code.file_range()?.0))).collect();
        let functions = file.symbols().filter(|symbol| symbol.kind() == SymbolKind::Text && symbol.is_definition());
        let mut functions: Vec<_> =
            functions.filter_map(|symbol| Some((symbol.address(), symbol.name().ok()?.to_owned()))).collect();
        functions.sort();
        let import = |(slot, relocation): (u64, object::Relocation)| {
            let RelocationTarget::Symbol(index) = relocation.target() else { return None };
            Some((slot, file.dynamic_symbol_table()?.symbol_by_index(index).ok()?.name().ok()?.to_owned()))
        };
        let imports = file.dynamic_relocations().into_iter().flatten().filter_map(import).collect();
        // Without all the names that were read through it.
        Some(Self { file: ReadCache::new(data.into_inner()), code, functions, imports })
    }

    /// Where the instruction at `address` points, if it is `opcode` and a 32-bit displacement.
    fn target(&self, address: u64, opcode: &[u8]) -> Option<u64> {
        let &(start, _, in_file) = self.code.iter().find(|(start, size, _)| address.wrapping_sub(*start) < *size)?;
        let length = opcode.len() as u64 + 4;
        let bytes = self.file.read_bytes_at(in_file.checked_add(address.wrapping_sub(start))?, length).ok()?;
        let displacement = i32::from_le_bytes(bytes.strip_prefix(opcode)?.try_into().ok()?);
        address.checked_add(length)?.checked_add_signed(displacement.into())
    }

    fn function_containing(&self, address: u64) -> Option<&(u64, String)> {
        self.functions[..self.functions.partition_point(|function| function.0 <= address)].last()
    }

    /// `last_byte` is that of the instruction. `None` for a call through a pointer.
    fn callee(&self, last_byte: u64) -> Option<Callee<'_>> {
        const CALL: &[u8] = b"\xe8";
        const CALL_THROUGH_SLOT: &[u8] = b"\xff\x15";
        // An import's stub, without and with the prefixes of control-flow protection.
        const JUMPS_THROUGH_SLOT: [&[u8]; 3] =
            [b"\xff\x25", b"\xf3\x0f\x1e\xfa\xff\x25", b"\xf3\x0f\x1e\xfa\xf2\xff\x25"];
        let called = |opcode: &[u8]| self.target(last_byte.checked_sub(opcode.len() as u64 + 3)?, opcode);
        let slot = match called(CALL) {
            Some(target) => match self.function_containing(target).filter(|function| function.0 == target) {
                Some((_, symbol)) => return Some(Callee::Own(symbol, target)),
                None => JUMPS_THROUGH_SLOT.iter().find_map(|jump| self.target(target, jump)),
            },
            None => called(CALL_THROUGH_SLOT),
        };
        Some(Callee::Imported(self.imports.get(&slot?)?))
    }
}

/// The modules that have been read, by their paths.
#[derive(Default)]
pub struct Modules(HashMap<String, Option<Module>>);

impl Modules {
    /// `stack` has the innermost frame first. A frame that is put back has its function, but no line.
    pub fn mend(&mut self, stack: &[Site]) -> Vec<Link> {
        let mut links = Vec::new();
        for (index, site) in stack.iter().enumerate() {
            let (is_direct, lost) = self.follow(site, index.checked_sub(1).map(|inner| &stack[inner]));
            // It may have jumped to a function that jumped in turn.
            links.extend(lost.map(|site| Link { site, is_sure: false }));
            // Without debug information, inlined functions have no frames.
            links.push(Link { site: site.clone(), is_sure: is_direct && site.source.is_some() });
        }
        links
    }

    /// The portable names of the identical functions that were folded into one, if `site` is in such a one.
    pub fn twins(&self, site: &Site) -> Option<BTreeSet<String>> {
        let (module, own) = (self.0.get(&site.module)?.as_ref()?, names::portable(site.function.as_ref()?));
        let start = module.function_containing(site.offset)?.0;
        let from_start = &module.functions[module.functions.partition_point(|function| function.0 < start)..];
        let symbols = from_start.iter().take_while(|function| function.0 == start);
        let twins: BTreeSet<_> = symbols.map(|(_, symbol)| names::portable(&function_name(symbol))).collect();
        (twins.len() > 1 && twins.iter().any(|twin| names::agree(twin, &own))).then_some(twins)
    }

    /// Whether what `site` calls is known, and that function if it is not `inner`.
    fn follow(&mut self, site: &Site, inner: Option<&Site>) -> (bool, Option<Site>) {
        let beside = inner.filter(|inner| inner.module == site.module);
        if beside.is_some_and(|inlined| inlined.offset == site.offset) {
            return (true, None);
        }
        let module = self.0.entry(site.module.clone()).or_insert_with(|| Module::open(Path::new(&site.module)));
        let Some(module) = module else { return (false, None) };
        let inner_start = beside.and_then(|inner| Some(module.function_containing(inner.offset)?.0));
        let (symbol, offset) = match module.callee(site.offset) {
            Some(Callee::Own(_, start)) if Some(start) == inner_start => return (true, None),
            Some(Callee::Own(symbol, start)) => (symbol, start),
            Some(Callee::Imported(symbol)) if symbol.starts_with("vk") => return (inner.is_none(), None),
            Some(Callee::Imported(symbol)) => (symbol, site.offset),
            None => return (false, None),
        };
        let function = function_name(symbol);
        match inner.map(|inner| inner.function.as_deref()) {
            Some(None) => (false, None),
            Some(Some(name)) if names::agree(&names::portable(name), &names::portable(&function)) => (true, None),
            // The compiler's own, such as the thunks of indirect calls.
            _ if symbol.starts_with("__") => (false, None),
            _ => (true, Some(Site { function: Some(function), source: None, module: site.module.clone(), offset })),
        }
    }
}
