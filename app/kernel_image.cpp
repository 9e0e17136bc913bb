// The worker's executable, as data of the program. So the program is one file, and its workers are
// always of its own version. See `kernel::kernel_program`.
asm(".pushsection .rodata\n"
    ".global maquette_kernel_image, maquette_kernel_image_end\n"
    "maquette_kernel_image:\n"
    ".incbin \"" MAQUETTE_KERNEL
    "\"\n"
    "maquette_kernel_image_end:\n"
    ".popsection");
