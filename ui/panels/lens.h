/* What the Lens panel offers to key maps and the console. */
#ifndef DILA_UI_PANELS_LENS_H
#define DILA_UI_PANELS_LENS_H

#include "ui/widgets/requests.h"
#include "ui/widgets/view.h"

/* Offers to recall, save or name a memory. */
void lens_offer_memory(const struct view *view, const char *number, struct ui_requests *requests);

#endif
