import { THEMES, type ChartTheme } from '../../core/draw/colors';
import { useTheme } from '../shared/theme/theme';

const themeFor = ({ dark }: { dark: boolean }): ChartTheme => (dark ? THEMES.dark : THEMES.light);

export const chartTheme = (): ChartTheme => themeFor(useTheme.getState());
export const useChartTheme = (): ChartTheme => useTheme(themeFor);
