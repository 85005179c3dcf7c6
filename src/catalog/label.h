/* Catalogue names and values as people read them. */
#ifndef DILA_CATALOG_LABEL_H
#define DILA_CATALOG_LABEL_H
#include "catalog/value.h"

/* "picture-mode" is "Picture mode", and "hdmi1" is "HDMI 1". A label stays as it is. */
struct phrase label_of(const char *name);
/* The same for a setting, in the model's own words. */
struct phrase label_on_model(const char *name, const struct identity *identity);
/* With its sign and unit. */
struct phrase value_label(const struct value *value, const struct identity *identity);

#endif
