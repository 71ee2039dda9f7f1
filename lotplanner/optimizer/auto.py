from lotplanner.optimizer.exact import exact
auto = exact
