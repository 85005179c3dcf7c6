#include "ui/widgets/layouts.h"

#include "base/base.h"

/* clang-format off */
static const struct placing classic[] = {
    {"standby", 1, 1, 11}, {"on", 1, 14, 11},
    {"hdmi1", 3, 1, 11}, {"hdmi2", 3, 14, 11},
    {"component", 4, 1, 11}, {"anamorphic", 4, 14, 11},
    {"lens", 6, 1, 8}, {"aperture", 6, 10, 6}, {"memory", 6, 17, 8},
    {"hide", 8, 1, 8}, {"up", 8, 11, 5}, {"info", 8, 17, 8},
    {"left", 9, 5, 5}, {"ok", 9, 11, 5}, {"right", 9, 17, 5},
    {"menu", 10, 1, 8}, {"down", 10, 11, 5}, {"back", 10, 17, 8},
    {NULL, 12, 1, 24, "Picture mode"},
    {"film", 13, 1, 11}, {"cinema", 13, 14, 11},
    {"animation", 14, 1, 11}, {"natural", 14, 14, 11},
    {"stage", 15, 1, 9}, {"3d", 15, 10, 7}, {"user", 15, 17, 8},
    {"gamma", 17, 1, 11}, {"color-temp", 17, 13, 12},
    {"profile", 18, 1, 11}, {"adjust", 18, 13, 12},
};

/* The RM-MH27, of the NX and NZ series. */
static const struct placing rm_mh27[] = {
    {"standby", 1, 1, 11}, {"on", 1, 14, 11},
    {"input", 3, 1, 24},
    {"memory", 5, 1, 24, "Setting memory"},
    {"lens", 6, 1, 24, "Lens control"},
    {"hide", 8, 1, 8}, {"up", 8, 11, 5}, {"info", 8, 17, 8},
    {"left", 9, 5, 5}, {"ok", 9, 11, 5}, {"right", 9, 17, 5},
    {"menu", 10, 1, 8}, {"down", 10, 11, 5}, {"back", 10, 17, 8},
    {"picture-mode", 12, 1, 24, "Picture mode"},
    {"profile", 13, 1, 24, "Color profile"},
    {"gamma-settings", 14, 1, 24, "Gamma settings"},
    {"mpc", 16, 1, 11}, {"cmd", 16, 14, 11},
    {"advanced", 17, 1, 24, "Advanced menu"},
};
/* clang-format on */

/* The newest first. */
static const struct handset_layout layouts[] = {
    {"nx5", rm_mh27, COUNT_OF(rm_mh27),
     "input picture-mode content-type lens-memory anamorphic aspect clear-motion-drive hdr-level"},
    {NULL, classic, COUNT_OF(classic),
     "lens-memory gamma color-temp aspect anamorphic clear-motion-drive mask shutter"},
};

const struct handset_layout *layout_of(const struct identity *identity)
{
    const struct handset_layout *layout = layouts;
    while (layout->from_series &&
           !(identity->model && identity_is_from(identity, layout->from_series)))
        layout++;
    return layout;
}
