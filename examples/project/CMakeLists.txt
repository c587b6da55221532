cmake_minimum_required(VERSION 3.13)
project(relaxation C)

find_package(imex 0.1 REQUIRED COMPONENTS imexgen)

add_executable(solve main.c)
imex_add_kernel(solve NAME kernel METHOD obreshkov7 MODEL model.ode)
