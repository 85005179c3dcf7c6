/* Picture: the mode, and what is adjusted within it. */
#include "ui/panels/panel.h"

const struct panel picture_panel = {
    .name = "picture",
    .hints = HINTS_ROWS,
    .names =
        "content-type picture-mode color-profile color-temp | "
        "contrast brightness color tint sharpness detail-enhance | "
        "lamp-power laser-power dynamic-control clear-motion-drive motion-enhance low-latency | "
        "#Signal content-type-in-use color-profile-in-use | "
        "#HDR hdr-processing hdr-level theater-optimizer theater-optimizer-level deep-black "
        "highlight-color | "
        "#Processing e-shift graphic-mode original-resolution enhance dynamic-contrast smoothing "
        "smoother "
        "noise-reduction block-noise-reduction mosquito-noise-reduction clear-black rnr mnr bnr "
        "cti",
};
