#!/usr/bin/env node
import { useCodeCache } from '../core/base/code-cache';

useCodeCache(__dirname);
void import('./main');
