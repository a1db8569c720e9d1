/* What is rare and has many parts, such as an object or a message, is described in JSON. */
#ifndef VF_JSON_H
#define VF_JSON_H

#include "queue.h"

/* Appends `form`, in which ' stands for ", and these for the next argument: %s a text or NULL, %u an unsigned,
 * %d an int, %b a boolean, %p a pointer (as a text, since it has too many digits), and %o a GObject or NULL. */
void vf_json(VfBytes *json, const char *form, ...);
/* Writes it as a record, and frees it. */
void vf_record_json(uint32_t receiver, uint32_t kind, VfBytes *json, VfDelivery delivery);

/* objects.c. The object is kept alive from then on, so that its address stays its own. */
void vf_json_object(VfBytes *json, VfGObject *object);

#endif
