#ifndef CMFPT_LAYERS_H
#define CMFPT_LAYERS_H

/* What mkl_rt does at the first call of any function but MKL_Set_Threading_Layer. */
void load_layers(void);

const char *layer_name(void);

#endif
