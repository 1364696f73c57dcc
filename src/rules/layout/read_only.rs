//! A draw that writes depth or stencil, which dynamic rendering has in a read-only layout.

use crate::model::{DepthStencil, Role};
use crate::registry::Layout;
use crate::rules::{Case, Sink, rules};

/// A draw that writes to the depth or the stencil attachment.
pub struct WriteAttachment {
    pub role: Role,
    pub layout: Layout,
    /// The state that does not come from a pipeline.
    pub dynamic: DepthStencil,
}

impl Case for WriteAttachment {
    #[inline]
    fn check(&self, sink: &mut impl Sink) {
        check(sink, self);
    }
}

impl WriteAttachment {
    /// The member that names the attachment, the state that writes it, and how to turn that off.
    fn words(&self) -> (&'static str, &'static str, String) {
        let by = |state, command| if self.dynamic.has(state) { command } else { "in the pipeline" };
        match self.role {
            Role::Depth => (
                "pDepthAttachment",
                "depthTestEnable = VK_TRUE, depthWriteEnable = VK_TRUE",
                format!(
                    "set depthWriteEnable = VK_FALSE {}",
                    by(DepthStencil::DEPTH_WRITE, "with vkCmdSetDepthWriteEnable")
                ),
            ),
            _ => (
                "pStencilAttachment",
                "stencilTestEnable = VK_TRUE, no writeMask is 0, and an operation is not VK_STENCIL_OP_KEEP",
                format!(
                    "set writeMask = 0 for both faces {}",
                    by(DepthStencil::FRONT_MASK, "with vkCmdSetStencilWriteMask")
                ),
            ),
        }
    }
}

rules! {
    fn check(case: &WriteAttachment) {
        let WriteAttachment { role, layout, .. } = *case;

        because "A read-only layout lets shaders sample an attachment while it is tested against, so nothing may write to it." {
            rule [
                "*-imageView-06172" | "vkCmdDraw-imageView-06172" => (Role::Depth, "depth", Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL),
                "*-imageView-06173" | "vkCmdDraw-imageView-06173" => (Role::Stencil, "stencil", Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL),
                "*-imageView-06174" | "vkCmdDraw-imageView-06174" => (Role::Depth, "depth", Layout::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL),
                "*-imageView-06175" | "vkCmdDraw-imageView-06175" => (Role::Stencil, "stencil", Layout::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL),
                "*-imageView-06176" | "vkCmdDraw-imageView-06176" => (Role::Depth, "depth", Layout::DEPTH_READ_ONLY_OPTIMAL),
                "*-imageView-06177" | "vkCmdDraw-imageView-06177" => (Role::Stencil, "stencil", Layout::STENCIL_READ_ONLY_OPTIMAL),
            ] {
                for (own, aspect, read_only);
                means "A draw writes no {aspect} while dynamic rendering has that attachment in {read_only}.";
                when (role == own && layout == read_only);
                let (attachment, state, turn_off) = case.words();
                cause "this draw writes {aspect}, which is in a read-only layout";
                show "{attachment}->imageLayout = {layout}", "{state}";
                help "{turn_off}, or render in a layout that can be written";
                fix "turn {aspect} writes off for the draw, or render in a layout that can be written";
            }
        }
    }
}
