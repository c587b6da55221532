METHOD = obreshkov7
CFLAGS = -O2
imex_cflags := $(shell pkg-config --cflags imex)
imex_libs := $(shell pkg-config --libs imex)

solve: main.c kernel.c kernel.h
	$(CC) $(CFLAGS) $(imex_cflags) main.c kernel.c $(imex_libs) -o $@

# One command writes both files, which `&:` tells GNU make 4.3 and later.
kernel.c kernel.h &: model.ode Makefile
	imexgen emit $(METHOD) --model model.ode --name kernel
