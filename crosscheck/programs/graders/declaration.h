// Put before a solution that expects its judge to declare this.
#include <vector>

void allocate_tickets(std::vector<std::vector<int>> s);
