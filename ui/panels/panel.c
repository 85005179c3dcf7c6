#include "ui/panels/panel.h"

#include "base/names.h"

const struct panel *const panels[PANELS] = {
#define PANEL(name) &name##_panel,
#include "ui/panels/list.def"
#undef PANEL
};

const char panel_names[] =
#define PANEL(name) #name " "
#include "ui/panels/list.def"
#undef PANEL
    ;

const char *panel_find_scope(const char *typed, struct error *error)
{
    const char *scopes[PANELS + 1] = {"global"};
    for (size_t i = 0; i < PANELS; i++)
        scopes[i + 1] = panels[i]->name;
    const char *const *scope = NAME_LOOKUP("scope", typed, scopes, error);
    return scope ? *scope : NULL;
}

void panel_gather(const struct panel *panel, const struct panel_call *call)
{
    if (call->view->identity->acquaintance == MODEL_ANY)
        return;
    if (panel->names)
        rows_add_names(call->view, call->rows, panel->names);
    if (panel->add_rows)
        panel->add_rows(call);
    if (panel->last_names)
        rows_add_names(call->view, call->rows, panel->last_names);
    rows_finish(call->rows);
}
