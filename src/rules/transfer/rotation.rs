//! Regions that `VkCopyCommandTransformInfoQCOM` turns.

use crate::model::Axis;
use crate::model::transfer::Part;
use crate::registry::ImageType;
use crate::rules::rules;

rules! {
    pub fn check_copy(part: &Part, quarter_turns: u8) {
        let (name, format, image_type) = (part.side.image(), part.image.format, part.image.image_type);
        let (has_blocks, is_plane) = (part.format.block_extent != [1; 3], part.aspects.plane_index().is_some());
        let turned = part.rotated(quarter_turns);

        because "The hardware turns only flat pictures of single texels." {
            rule ["VkCopyBufferToImageInfo2KHR-pRegions-04555" | "VkCopyImageToBufferInfo2KHR-pRegions-04558"] {
                means "A rotated copy is of a format whose blocks are single texels.";
                when (has_blocks);
                cause "this copy rotates a format that is stored in blocks";
                show "{name} was created with format = {format}";
                help "copy without the transform";
            }
            rule ["VkCopyBufferToImageInfo2KHR-pRegions-06204" | "VkCopyImageToBufferInfo2KHR-pRegions-06206"] {
                means "A rotated copy is of a format with one plane.";
                when (is_plane);
                cause "this copy rotates a multi-planar image";
                show "{name} was created with format = {format}";
                help "copy without the transform";
            }
            rule ["VkCopyBufferToImageInfo2KHR-pRegions-06203" | "VkCopyImageToBufferInfo2KHR-pRegions-06205"] {
                means "A rotated copy is of a 2D image.";
                when (image_type != ImageType::TYPE_2D);
                cause "this copy rotates an image that is not 2D";
                show "{name} was created with imageType = {image_type}";
                help "copy without the transform";
            }
        }

        because "A region is turned about its offset, so it may come to lie to the left of that, or above it." {
            rule ["VkCopyBufferToImageInfo2KHR-pRegions-04554" | "VkCopyImageToBufferInfo2KHR-pRegions-04557"] {
                means "A region lies within its mip once it is rotated.";
                when (image_type == ImageType::TYPE_2D && (turned.leaves_mip(Axis::Width) || turned.leaves_mip(Axis::Height)));
                let ([left, top, _], [right, bottom, _], [x, y, _]) = (turned.start, turned.stop, part.start);
                let (mip, degrees) = (part.describe_mip(), u32::from(quarter_turns) * 90);
                let help = match right - left <= part.edge(Axis::Width) && bottom - top <= part.edge(Axis::Height) {
                    true => format!("set imageOffset.x = {} and imageOffset.y = {}", x - left, y - top),
                    false => "make imageExtent small enough to fit the mip once it is turned".into(),
                };
                cause "turned by {degrees} degrees, this region runs from ({left}, {top}) to ({right}, {bottom}), but {mip}";
                show "imageOffset.x = {x}, imageOffset.y = {y}";
                help "{help}";
                fix "give as imageOffset the corner that the picture's first texel is turned to";
            }
        }
    }

    pub fn check_blit(src: &Part, dst: &Part) {
        let (src_format, dst_format, image_type) = (src.image.format, dst.image.format, src.image.image_type);

        because "The hardware turns only flat pictures of single texels." {
            rule ["VkBlitImageInfo2-pRegions-04561"] {
                means "A rotated blit has no compressed image.";
                when (src.format.is_compressed() || dst.format.is_compressed());
                cause "this blit rotates a compressed format";
                show "srcImage has {src_format}, and dstImage has {dst_format}";
                help "blit without the transform";
            }
            rule ["VkBlitImageInfo2KHR-pRegions-06207"] {
                means "A rotated blit reads a 2D image.";
                when (image_type != ImageType::TYPE_2D);
                cause "this blit rotates an image that is not 2D";
                show "srcImage was created with imageType = {image_type}";
                help "blit without the transform";
            }
            rule ["VkBlitImageInfo2KHR-pRegions-06208"] {
                means "A rotated blit reads a format with one plane.";
                through "VkBlitImageInfo2-srcImage-06421";
            }
        }
    }
}
