//! The transfer commands, and what each calls its members.

use crate::model::Abilities;
use crate::registry::Layout;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TransferKind {
    ClearColor,
    ClearDepthStencil,
    Copy,
    Blit,
    Resolve,
    /// To or from a buffer.
    BufferCopy,
    /// To or from the host's memory.
    HostMemoryCopy,
    HostImageCopy,
}

impl TransferKind {
    pub fn is_clear(self) -> bool {
        matches!(self, Self::ClearColor | Self::ClearDepthStencil)
    }

    pub fn is_on_host(self) -> bool {
        matches!(self, Self::HostMemoryCopy | Self::HostImageCopy)
    }

    pub fn has_memory(self) -> bool {
        matches!(self, Self::BufferCopy | Self::HostMemoryCopy)
    }

    /// What messages call it.
    pub fn noun(self) -> &'static str {
        match self {
            Self::ClearColor | Self::ClearDepthStencil => "clear",
            Self::Blit => "blit",
            Self::Resolve => "resolve",
            _ => "copy",
        }
    }
}

/// One command. Its rules have their ids under its own name and those of its structs.
#[derive(Debug, PartialEq, Eq)]
pub struct Form {
    pub command: &'static str,
    pub kind: TransferKind,
    /// The struct that holds its parameters; empty if it takes them itself.
    pub info: &'static str,
    pub region: &'static str,
}

const fn form(command: &'static str, kind: TransferKind, info: &'static str, region: &'static str) -> Form {
    Form { command, kind, info, region }
}

use TransferKind::{Blit, BufferCopy, ClearColor, ClearDepthStencil, HostImageCopy, HostMemoryCopy, Resolve};

impl Form {
    pub const CLEAR_COLOR: Self = form("vkCmdClearColorImage", ClearColor, "", "VkImageSubresourceRange");
    pub const CLEAR_DEPTH_STENCIL: Self =
        form("vkCmdClearDepthStencilImage", ClearDepthStencil, "", "VkImageSubresourceRange");
    pub const COPY: Self = form("vkCmdCopyImage", TransferKind::Copy, "", "VkImageCopy");
    pub const COPY2: Self = form("vkCmdCopyImage2", TransferKind::Copy, "VkCopyImageInfo2", "VkImageCopy2");
    pub const BLIT: Self = form("vkCmdBlitImage", Blit, "", "VkImageBlit");
    pub const BLIT2: Self = form("vkCmdBlitImage2", Blit, "VkBlitImageInfo2", "VkImageBlit2");
    pub const RESOLVE: Self = form("vkCmdResolveImage", Resolve, "", "VkImageResolve");
    pub const RESOLVE2: Self = form("vkCmdResolveImage2", Resolve, "VkResolveImageInfo2", "VkImageResolve2");
    pub const UPLOAD: Self = form("vkCmdCopyBufferToImage", BufferCopy, "", "VkBufferImageCopy");
    pub const UPLOAD2: Self =
        form("vkCmdCopyBufferToImage2", BufferCopy, "VkCopyBufferToImageInfo2", "VkBufferImageCopy2");
    pub const DOWNLOAD: Self = form("vkCmdCopyImageToBuffer", BufferCopy, "", "VkBufferImageCopy");
    pub const DOWNLOAD2: Self =
        form("vkCmdCopyImageToBuffer2", BufferCopy, "VkCopyImageToBufferInfo2", "VkBufferImageCopy2");
    pub const HOST_UPLOAD: Self =
        form("vkCopyMemoryToImage", HostMemoryCopy, "VkCopyMemoryToImageInfo", "VkMemoryToImageCopy");
    pub const HOST_DOWNLOAD: Self =
        form("vkCopyImageToMemory", HostMemoryCopy, "VkCopyImageToMemoryInfo", "VkImageToMemoryCopy");
    pub const HOST_COPY: Self = form("vkCopyImageToImage", HostImageCopy, "VkCopyImageToImageInfo", "VkImageCopy2");

    /// The struct that holds a command's parameters, if it is a transfer that has one.
    pub fn info_of(command: &str) -> Option<&'static str> {
        let on_device = [Self::COPY2, Self::BLIT2, Self::RESOLVE2, Self::UPLOAD2, Self::DOWNLOAD2];
        let mut all = on_device.into_iter().chain([Self::HOST_UPLOAD, Self::HOST_DOWNLOAD, Self::HOST_COPY]);
        all.find(|form| form.command == command).map(|form| form.info)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Src,
    Dst,
}

impl End {
    pub const BOTH: [Self; 2] = [Self::Src, Self::Dst];

    #[inline]
    pub fn pick<T>(self, src: T, dst: T) -> T {
        if self == Self::Src { src } else { dst }
    }
}

impl std::fmt::Display for End {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(self.pick("source", "destination"))
    }
}

/// One image's part in a command. Its functions give the C names of that image's members.
#[derive(Clone, Copy, Debug)]
pub struct Side {
    pub kind: TransferKind,
    pub end: End,
}

impl Side {
    pub fn image(self) -> &'static str {
        if self.kind.is_clear() { "image" } else { self.end.pick("srcImage", "dstImage") }
    }

    pub fn subresource(self) -> &'static str {
        if self.kind.has_memory() { "imageSubresource" } else { self.end.pick("srcSubresource", "dstSubresource") }
    }

    pub fn offset(self) -> &'static str {
        if self.kind.has_memory() { "imageOffset" } else { self.end.pick("srcOffset", "dstOffset") }
    }

    pub fn extent(self) -> &'static str {
        if self.kind.has_memory() { "imageExtent" } else { "extent" }
    }

    /// What the command does to the image.
    pub fn verb(self) -> &'static str {
        self.end.pick("reads", "writes")
    }

    /// The layout that is made for it, and that it may always name.
    pub fn best_layout(self) -> Layout {
        match self.kind.is_on_host() {
            true => Layout::GENERAL,
            false => self.end.pick(Layout::TRANSFER_SRC_OPTIMAL, Layout::TRANSFER_DST_OPTIMAL),
        }
    }

    /// Whether the command may name `layout` here. `None` if the device has not said.
    #[inline]
    pub fn takes_layout(self, device: &Abilities, layout: Layout) -> Option<bool> {
        if layout == Layout::GENERAL || layout == self.best_layout() {
            return Some(true);
        }
        if !self.kind.is_on_host() {
            return Some(layout == Layout::SHARED_PRESENT_KHR && self.kind != ClearDepthStencil);
        }
        let listed = self.end.pick(&device.host_layouts.sources, &device.host_layouts.destinations);
        (!listed.is_empty()).then(|| listed.contains(&layout))
    }
}
