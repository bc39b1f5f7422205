import { code, type Exports } from "./built/lanes";
import { lazyKernels } from "./load";

/** Array loops: conversion, accumulators, selection, scaling. */
export const laneKernels = lazyKernels<Exports>("lanes", code);
