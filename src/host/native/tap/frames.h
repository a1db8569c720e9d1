/* The bytes of a buffer that count: all of them, or the visible rows of a video frame. Node works out from the caps
 * which those are. src/gst/video/frame-layout.ts is the other side of this file. */
#ifndef VF_FRAMES_H
#define VF_FRAMES_H

#include "queue.h"

enum { VF_MOST_PLANES = 4 };

typedef struct {
  uint32_t rows, row_bytes;
  /* A crop at x and y starts `(x >> x_shift) * step` bytes into the row `y >> y_shift`. */
  uint32_t step, x_shift, y_shift;
} VfPlane;

typedef struct {
  VfGstVideoInfo info, converted_info;
  void *converter;  /* A GstVideoConverter between those two, or NULL. The layout owns it. */
  size_t crop_api;  /* The type of GstVideoCropMeta's API */
  uint32_t every;   /* Only every nth frame is converted. */
  uint32_t plane_count;
  VfPlane planes[VF_MOST_PLANES];
} VfFrameLayout;

typedef struct {
  const uint8_t *data;
  ptrdiff_t stride;
  size_t rows, row_bytes;
} VfRows;

/* A mapped buffer. */
typedef struct {
  size_t size; /* Of all its rows */
  unsigned count;
  VfRows parts[VF_MOST_PLANES];
  const VfFrameLayout *layout; /* NULL unless it is mapped as a frame */
  VfGstBuffer *buffer;
  union {
    VfGstMapInfo map;
    VfGstVideoFrame frame;
  };
} VfView;

#define VF_FOR_EACH_ROW(view, row, size)                                                        \
  for (const VfRows *part = (view)->parts; part < (view)->parts + (view)->count; part++)        \
    for (size_t index = 0, size = part->row_bytes; index < part->rows; index++)                 \
      for (const uint8_t *row = part->data + (ptrdiff_t)index * part->stride; row; row = NULL)

/* Both take NULL. The copy takes over the converter. */
VfFrameLayout *vf_layout_copy(const VfFrameLayout *layout);
void vf_layout_free(VfFrameLayout *layout);

/* `layout` may be NULL. Returns whether the buffer could be mapped. */
int vf_view_open(VfView *view, VfGstBuffer *buffer, const VfFrameLayout *layout);
/* Of a frame whose layout has a converter. `target` has the size of `converted_info`. */
void vf_view_convert(const VfView *view, uint8_t *target);
void vf_view_close(VfView *view);

#endif
