#include "ui/widgets/buttons.h"

#include "catalog/key.h"
#include "catalog/setting.h"
#include "projector/write.h"

#include <string.h>

#define PRESS(label, key)                       \
    {                                           \
        label, "press", key, NULL, "press " key \
    }
#define STEP(label, name)                       \
    {                                           \
        label, "step", name, NULL, "step " name \
    }
#define SET(label, name, value)                          \
    {                                                    \
        label, "set", name, value, "set " name " " value \
    }
#define MODE(label, value) SET(label, "picture-mode", value)

/* clang-format off */
const struct button buttons[] = {
    {"standby",        {SET("Standby", "power", "standby")}},
    {"on",             {SET("On", "power", "on")}},
    {"hdmi1",          {SET("HDMI 1", "input", "hdmi1")}},
    {"hdmi2",          {SET("HDMI 2", "input", "hdmi2")}},
    {"component",      {SET("Comp.", "input", "component")}},
    {"anamorphic",     {PRESS("Anamo", "anamorphic-cycle")}},
    {"lens",           {PRESS("Lens", "lens-control")}},
    {"aperture",       {PRESS("Ap", "aperture-adjust")}},
    {"memory",         {PRESS("Mem", "lens-memory-cycle")}},
    {"hide",           {PRESS("Hide", "hide")}},
    {"up",             {PRESS("▲", "up")}},
    {"info",           {PRESS("Info", "info")}},
    {"left",           {PRESS("◀", "left")}},
    {"ok",             {PRESS("OK", "ok")}},
    {"right",          {PRESS("▶", "right")}},
    {"menu",           {PRESS("Menu", "menu")}},
    {"down",           {PRESS("▼", "down")}},
    {"back",           {PRESS("Back", "back")}},
    {"film",           {MODE("Film", "film"), MODE("Cine. 1", "cinema-1"), MODE("Filmmkr", "filmmaker-mode")}},
    {"cinema",         {MODE("Cinema", "cinema"), MODE("Cine. 2", "cinema-2")}},
    {"animation",      {MODE("Anime", "animation"), MODE("Cine. 3", "cinema-3"), MODE("F.Adapt", "frame-adapt-hdr")}},
    {"natural",        {MODE("Natural", "natural")}},
    {"stage",          {MODE("Stage", "stage"), MODE("HDR10", "hdr10"), MODE("HDR", "hdr"), MODE("Vivid", "vivid")}},
    {"3d",             {MODE("3D", "3d"), MODE("Dyn", "dynamic"), MODE("HLG", "hlg"), MODE("THX", "thx")}},
    {"user",           {PRESS("User", "user-cycle"), MODE("User", "user-1"), MODE("SDR1", "sdr-1")}},
    {"gamma",          {PRESS("Gamma", "gamma-cycle")}},
    {"color-temp",     {PRESS("Color T.", "color-temp-cycle")}},
    {"profile",        {PRESS("Profile", "color-profile-cycle"), STEP("Profile", "color-profile")}},
    {"adjust",         {PRESS("Pic.Adj.", "picture-adjust-menu")}},
    {"input",          {PRESS("Input", "input-cycle")}},
    {"picture-mode",   {PRESS("Mode", "picture-mode-menu")}},
    {"gamma-settings", {PRESS("Gamma", "gamma-settings")}},
    {"mpc",            {PRESS("MPC", "mpc-menu")}},
    {"cmd",            {PRESS("C.M.D.", "clear-motion-drive-cycle")}},
    {"advanced",       {PRESS("Advanced", "advanced-menu")}},
};
/* clang-format on */

static bool fits(const struct face *face, const struct identity *identity)
{
    struct value value;
    struct error error;
    if (strcmp(face->verb, "press") == 0)
        return key_support(key_find(face->name, NULL), identity) >=
               (identity->acquaintance == MODEL_KNOWN ? SUPPORTED : UNVERIFIED);
    const struct setting *setting = setting_named(face->name);
    return face->value ? write_check(identity, setting, face->value, HOW_SURELY, &value, &error)
                       : setting_presence(setting, identity) != UNSUPPORTED;
}

void faces_resolve(struct faces *faces, const struct identity *identity)
{
    if (faces->resolved && strcmp(faces->model.text, identity->code) == 0)
        return;
    *faces = (struct faces){phrase_of("%s", identity->code), true};
    for (size_t i = 0; i < BUTTONS; i++)
        for (size_t j = COUNT_OF(buttons[i].faces); j--;)
            if (buttons[i].faces[j].label && fits(&buttons[i].faces[j], identity))
                faces->of[i] = &buttons[i].faces[j];
}

const struct face *faces_named(const struct faces *faces, const char *name)
{
    for (size_t i = 0; i < BUTTONS; i++)
        if (strcmp(buttons[i].name, name) == 0)
            return faces->of[i];
    return NULL;
}

bool faces_have(const struct faces *faces, const char *command)
{
    for (size_t i = 0; i < BUTTONS; i++)
        if (faces->of[i] && strcmp(faces->of[i]->command, command) == 0)
            return true;
    return false;
}
